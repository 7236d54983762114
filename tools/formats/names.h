/* Distinct names, numbered in order of arrival. */
#ifndef DIOPH_TOOLS_FORMATS_NAMES_H
#define DIOPH_TOOLS_FORMATS_NAMES_H

#include "tools/formats/buffer.h"
#include "tools/formats/text.h"

typedef struct name_table {
    buffer text;   /* the names, each with its terminator */
    buffer starts; /* size_t: where each is in `text` */
    buffer slots;  /* size_t: an open-addressed table of indices plus one */
    size_t count, text_size, slot_count;
} name_table;

/* Finds the name's index, adding it if it is new. */
bool names_intern(reader *in, name_table *names, span name, size_t *index);
const char *names_at(const name_table *names, size_t index);
void names_release(reader *in, name_table *names);

/* Gives the system all the names. */
bool names_to_system(reader *in, linear_system *out, const name_table *names);

#endif
