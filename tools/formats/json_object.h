/* The walk over a stream of JSON objects and their members. */
#ifndef DIOPH_TOOLS_FORMATS_JSON_OBJECT_H
#define DIOPH_TOOLS_FORMATS_JSON_OBJECT_H

#include "tools/formats/lists.h"

/* Keys that matter are short ASCII; any other is "". */
typedef struct json_key {
    char text[32];
} json_key;

/* Reads the value at in->at, which is not null. */
typedef bool json_member(reader *in, const json_key *key, void *data);

/* Reads the next object, which may stand in a list of them, and notes the line that it starts on.
 * False with in->status still READ_OK is the end of the input. */
bool json_next_object(reader *in, size_t *line, json_member *member, void *data);

bool json_skip_value(reader *in);

#endif
