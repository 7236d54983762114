#include "tools/mpi/post.h"

#include <limits.h>
#include <time.h>

enum { WORD = sizeof(uint64_t) };

void back_off(unsigned *tries)
{
    if (*tries < 100)
        ++*tries;
    nanosleep(&(struct timespec){.tv_nsec = 100L * *tries * *tries}, NULL);
}

text *letter_begin(letter *mail)
{
    for (unsigned tries = 0; mail->posted;) {
        int gone;
        MPI_Test(&mail->request, &gone, MPI_STATUS_IGNORE);
        if ((mail->posted = !gone))
            back_off(&tries);
    }
    text_clear(&mail->content);
    return &mail->content;
}

void letter_post(letter *mail, int rank, message_kind kind)
{
    size_t words = mail->content.size / WORD;
    if (words > INT_MAX) {
        note("a system or an answer of over 16 GB cannot pass between ranks");
        MPI_Abort(MPI_COMM_WORLD, OUTCOME_STOPPED);
    }
    MPI_Isend(mail->content.data, (int)words, MPI_UINT64_T, rank, (int)kind, MPI_COMM_WORLD,
              &mail->request);
    mail->posted = true;
}

void letter_release(letter *mail)
{
    text_release(letter_begin(mail));
}

bool try_receive(text *content, int *rank, message_kind *kind)
{
    int arrived = 0, words;
    MPI_Status status;
    /* A probe that finds nothing is also what makes Open MPI look for arrivals. */
    for (int tries = 0; tries < 2 && !arrived; tries++)
        MPI_Iprobe(MPI_ANY_SOURCE, *kind ? (int)*kind : MPI_ANY_TAG, MPI_COMM_WORLD, &arrived,
                   &status);
    if (!arrived)
        return false;
    MPI_Get_count(&status, MPI_UINT64_T, &words);
    text_clear(content);
    MPI_Recv(text_room(content, (size_t)words * WORD), words, MPI_UINT64_T, status.MPI_SOURCE,
             status.MPI_TAG, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    content->size = (size_t)words * WORD;
    *rank = status.MPI_SOURCE;
    *kind = (message_kind)status.MPI_TAG;
    return true;
}
