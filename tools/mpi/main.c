#include "tools/mpi/farm.h"
#include "tools/mpi/spread.h"
#include "tools/program/faults.h"

#include <sched.h>
#include <stdlib.h>

/* How many ranks on this machine may run on a core that this one may; a rank 0 that only
 * distributes is not counted. Every rank must call it. */
static size_t ranks_on_my_cores(int rank)
{
    MPI_Comm machine;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    int neighbours;
    MPI_Comm_size(machine, &neighbours);
    size_t sharing = (size_t)neighbours;
#ifdef CPU_COUNT
    cpu_set_t mine, *all = must_allocate(sharing, sizeof mine);
    if ((!rank && !farm_is_small()) || sched_getaffinity(0, sizeof mine, &mine))
        CPU_ZERO(&mine);
    MPI_Allgather(&mine, sizeof mine, MPI_BYTE, all, sizeof mine, MPI_BYTE, machine);
    for (int i = 0; i < neighbours; i++) {
        CPU_AND(&all[i], &all[i], &mine);
        sharing -= !CPU_COUNT(&all[i]);
    }
    free(all);
#else
    (void)rank;
#endif
    MPI_Comm_free(&machine);
    return sharing ? sharing : (size_t)neighbours;
}

static void settle_threads(settings *asked, int rank)
{
    size_t sharing = ranks_on_my_cores(rank), *threads = &asked->library.threads;
    if (!asked->threads_given && sharing > 1)
        *threads = *threads > sharing ? *threads / sharing : 1;
    uint64_t own = *threads, most;
    MPI_Allreduce(&own, &most, 1, MPI_UINT64_T, MPI_MAX, MPI_COMM_WORLD);
    world.threads = most;
}

static outcome lead(const settings *asked, failure *parsed)
{
    world.hands = must_allocate((size_t)world.size, sizeof *world.hands);
    if (asked->command && !(asked->command->id & (SOLVE | KERNEL | SEARCH)))
        fail(parsed, OUTCOME_BAD, "dioph-mpi runs solve, kernel and search; use dioph for %s",
             asked->command->name);
    void (*body)(session *) = asked->command ? asked->command->run : NULL;
    if (body && world.size > 1)
        body = asked->command->id == SEARCH ? spread_search : spread_batch;
    outcome status = run_command(asked, parsed, body);
    farm_end(status);
    return status;
}

int main(int argc, char **argv)
{
    faults_install();
    int provided, rank;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &world.size);

    settings asked;
    failure parsed = {0};
    settings_parse(&asked, argc, argv, &parsed);
    settle_threads(&asked, rank);
    outcome status = OUTCOME_ANSWERED;
    if (rank)
        serve(&asked, &parsed);
    else
        status = lead(&asked, &parsed);
    settings_release(&asked);
    faults_finish();
    MPI_Finalize();
    return (int)status;
}
