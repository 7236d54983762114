#include "tools/mpi/farm.h"

#include "tools/mpi/wire.h"
#include "tools/program/machine.h"

#include <stdlib.h>

enum { SMALL_FARM = 4 };

static const double PATIENCE_SECONDS = 0.5;

farm world;

bool farm_is_small(void)
{
    return world.size <= SMALL_FARM;
}

int farm_idle_rank(size_t depth)
{
    int best = 0;
    for (int rank = 1; rank < world.size; rank++) {
        size_t load = world.hands[rank].sent - world.hands[rank].answered;
        if (load < depth) {
            best = rank;
            depth = load;
        }
    }
    return best;
}

static letter *next_letter(int rank)
{
    return &world.hands[rank].letters[world.hands[rank].sent % QUEUE_DEPTH];
}

text *farm_task(int rank)
{
    return letter_begin(next_letter(rank));
}

void farm_send(int rank, message_kind kind)
{
    letter_post(next_letter(rank), rank, kind);
    world.hands[rank].sent++;
    world.pending++;
}

void farm_cancel(uint64_t below)
{
    for (int rank = 1; rank < world.size; rank++)
        MPI_Send(&below, 1, MPI_UINT64_T, rank, MESSAGE_CANCEL, MPI_COMM_WORLD);
}

bool farm_receive(text *reply, int *rank)
{
    message_kind kind = MESSAGE_REPLY;
    if (!world.pending || !try_receive(reply, rank, &kind))
        return false;
    world.hands[*rank].answered++;
    world.pending--;
    return true;
}

void farm_account(session *run, int rank, const char **at)
{
    tally more;
    size_t size;
    memcpy(&more, unpack_bytes(at, &size), sizeof more);
    outcome status = (outcome)unpack_word(at);
    const char *message = unpack_bytes(at, &size);
    if (status)
        fail(&run->why, status, "%s", message);
    double *own = &world.hands[rank].solve_seconds;
    *own += more.solve_seconds;
    more.solve_seconds = *own > run->totals.solve_seconds ? *own - run->totals.solve_seconds : 0;
    tally_add(&run->totals, &more);
}

void farm_end(outcome status)
{
    text ignored = {0};
    double deadline = seconds_now() + PATIENCE_SECONDS;
    unsigned tries = 0;
    for (int rank; world.pending && seconds_now() < deadline;)
        if (!farm_receive(&ignored, &rank))
            back_off(&tries);
    text_release(&ignored);
    if (world.pending)
        MPI_Abort(MPI_COMM_WORLD, (int)status);
    for (int rank = 1; rank < world.size; rank++) {
        MPI_Send(NULL, 0, MPI_UINT64_T, rank, MESSAGE_END, MPI_COMM_WORLD);
        for (size_t i = 0; i < QUEUE_DEPTH; i++)
            letter_release(&world.hands[rank].letters[i]);
    }
    free(world.hands);
}
