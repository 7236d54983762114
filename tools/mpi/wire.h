/* Systems as bytes, between ranks of one build on one architecture. */
#ifndef DIOPH_TOOLS_MPI_WIRE_H
#define DIOPH_TOOLS_MPI_WIRE_H

#include "tools/program/job.h"
#include "tools/program/text.h"

/* Everything is padded to eight bytes, so words can be read in place. */
void pack_word(text *out, uint64_t word);
void pack_bytes(text *out, const void *bytes, size_t size);
void pack_matrix(text *out, const dioph_matrix *matrix);
void pack_job(text *out, const job *waiting);

/* Each moves *at past what it reads. Bytes, and a job's file name, stay in the message. */
uint64_t unpack_word(const char **at);
const char *unpack_bytes(const char **at, size_t *size);
void unpack_matrix(const char **at, dioph_matrix *out);
void unpack_job(const char **at, job *out);

#endif
