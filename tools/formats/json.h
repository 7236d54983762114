/* JSON values with exact numbers, for reading answers back. */
#ifndef DIOPH_TOOLS_FORMATS_JSON_H
#define DIOPH_TOOLS_FORMATS_JSON_H

#include "tools/formats/reader.h"

/* One member of an object. The caller sets `key` and at most one of `matrix`, `text` and `members`.
 */
typedef struct json_field {
    const char *key;
    dioph_matrix *matrix; /* a number as 1 x 1, a list as one row, a list of lists as rows */
    char *text;           /* a string, cut to `capacity` bytes with its terminator */
    size_t capacity;
    struct json_field *members; /* an object */
    size_t member_count;

    bool present;   /* the key is there and its value is not null */
    unsigned depth; /* of a matrix: 0 a number, 1 a list (an empty one is 1 x 0), 2 rows */
    bool is_true;   /* with none of the three: the value is `true` */
} json_field;

/* Reads the next object of a stream of them, such as JSON Lines, skipping other keys. `line`
 * receives the line that it starts on. Gives READ_END after the last, even if there was none. */
read_status reader_json_object(reader *in, size_t *line, json_field *fields, size_t count);

#endif
