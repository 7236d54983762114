/* The commands across ranks: what rank 0 runs, and how a rank serves each of their tasks. */
#ifndef DIOPH_TOOLS_MPI_SPREAD_H
#define DIOPH_TOOLS_MPI_SPREAD_H

#include "tools/mpi/server.h"

void spread_batch(session *run);
void serve_chunk(server *self, const char *task);

void spread_search(session *run);
void serve_part(server *self, const char *task);

#endif
