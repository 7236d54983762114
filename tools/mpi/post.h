/* Messages between ranks. Waiting sleeps rather than spins, and so leaves the core to others. */
#ifndef DIOPH_TOOLS_MPI_POST_H
#define DIOPH_TOOLS_MPI_POST_H

#include "tools/program/session.h"

#include <mpi.h>

typedef enum message_kind {
    MESSAGE_ANY,
    MESSAGE_END,
    MESSAGE_CHUNK,
    MESSAGE_PART,
    MESSAGE_CANCEL,
    MESSAGE_REPLY
} message_kind;

/* A buffer that may still be on its way. Start from all zeros. */
typedef struct letter {
    text content; /* whole words, as wire.h packs them */
    MPI_Request request;
    bool posted;
} letter;

/* Waits until the last content has left, and empties it. */
text *letter_begin(letter *mail);
void letter_post(letter *mail, int rank, message_kind kind);
void letter_release(letter *mail);

/* Takes a message of the given kind from any rank, if one has arrived, and says what it was. */
bool try_receive(text *content, int *rank, message_kind *kind);

/* Sleeps for longer as the count of fruitless tries grows, up to a millisecond. */
void back_off(unsigned *tries);

#endif
