#include "tools/formats/json_object.h"

#include "tools/formats/json.h"

#include <stdlib.h>
#include <string.h>

/* The character of the \uXXXX at `at` if it is printable ASCII, or 0. */
static char escaped_ascii(const char *at)
{
    char hex[5] = {0};
    memcpy(hex, at + 2, 4);
    char *end;
    long code = strtol(hex, &end, 16);
    return (char)(at[1] == 'u' && end == hex + 4 && code >= ' ' && code < 0x7f ? code : 0);
}

static json_key make_key(span text)
{
    json_key key = {{0}};
    size_t length = 0;
    for (const char *at = text.begin; at < text.end; length++) {
        key.text[length] = (char)(*at == '\\' ? escaped_ascii(at) : *at);
        if (!key.text[length] || length + 1 == sizeof key.text)
            return (json_key){{0}};
        at += *at == '\\' ? 6 : 1;
    }
    return key;
}

static bool skip_scalar(reader *in)
{
    span text;
    if (is_quote(*in->at))
        return lists_string(in, &text);
    return span_length(lists_token(in)) || lists_expected(in, "a value");
}

/* Without recursion: in->digits holds the closing brackets that are due. */
bool json_skip_value(reader *in)
{
    size_t depth = 0;
    do {
        char next = *in->at;
        if (is_opener(next)) {
            if (depth + 1 >= in->options.max_depth)
                return reader_limit(in,
                                    "brackets nest deeper than the limit of %zu; --max-depth "
                                    "raises it",
                                    in->options.max_depth);
            if (!buffer_reserve(in, &in->digits, depth + 1, 1))
                return false;
            ((char *)in->digits.data)[depth++] = lists_step_in(in);
        } else if (depth && next == ((char *)in->digits.data)[depth - 1]) {
            in->at++;
            depth--;
        } else if (depth && (next == ',' || next == ':')) {
            in->at++;
        } else if (!skip_scalar(in)) {
            return false;
        }
    } while (depth && lists_need(in));
    return depth == 0;
}

static bool read_member(reader *in, json_member *member, void *data)
{
    span text = {in->at, skip_word(in->at)};
    if (!is_quote(*in->at) && !is_letter(*in->at))
        return lists_expected(in, "a key in quotes");
    if (!is_quote(*in->at))
        in->at = text.end;
    else if (!lists_string(in, &text))
        return false;
    json_key key = make_key(text);
    if (!lists_need(in))
        return false;
    if (*in->at != ':')
        return lists_expected(in, "':' after the key");
    in->at++;
    if (!lists_need(in))
        return false;
    bool null = is_letter(*in->at) && span_is((span){in->at, skip_word(in->at)}, "null none");
    return null ? json_skip_value(in) : member(in, &key, data);
}

/* Skips the brackets and commas of a list of objects, and any words around the data. */
static bool find_object(reader *in)
{
    while (lists_skip(in)) {
        char next = *in->at;
        if (next == '{')
            return true;
        if (next == (in->in_json_list ? ']' : '[')) {
            in->in_json_list = !in->in_json_list;
            in->at++;
        } else if (next == ',' || next == ';') {
            in->at++;
        } else if (!in->in_json_list && lists_at_note(in)) {
            in->at = in->line.end;
        } else {
            return lists_expected(in, "'{' to start a JSON object");
        }
    }
    return in->in_json_list && lists_need(in);
}

static bool read_object(reader *in, json_member *member, void *data)
{
    if (*in->at != '{')
        return lists_expected(in, "an object");
    in->at++;
    while (lists_need(in) && *in->at != '}') {
        if (!read_member(in, member, data) || !lists_need(in))
            return false;
        if (*in->at != ',' && *in->at != '}')
            return lists_expected(in, "',' or '}'");
        in->at += *in->at == ',';
    }
    if (in->status != READ_OK)
        return false;
    in->at++;
    return true;
}

bool json_next_object(reader *in, size_t *line, json_member *member, void *data)
{
    if (!find_object(in))
        return false;
    *line = in->source.at.line;
    return read_object(in, member, data);
}

typedef struct field_list {
    json_field *fields;
    size_t count;
} field_list;

static json_member fill_field;

static bool read_field(reader *in, json_field *field)
{
    if (field->members)
        return read_object(in, fill_field, &(field_list){field->members, field->member_count});
    list_shape shape;
    span text = {in->at, skip_word(in->at)};
    if (field->matrix) {
        integers_clear(&in->values);
        if (!lists_read(in, &shape, (list_style){.what = field->key, .json = true}))
            return false;
        field->depth = shape.depth;
        return integers_to_matrix(in, field->matrix, &in->values, shape.rows, shape.cols);
    }
    if (!field->text) {
        field->is_true = span_is(text, "true");
        return json_skip_value(in);
    }
    if (!is_quote(*in->at))
        return lists_expected(in, "a string");
    if (!lists_string(in, &text))
        return false;
    size_t length = span_length(text) < field->capacity ? span_length(text) : field->capacity - 1;
    memcpy(field->text, text.begin, length);
    field->text[length] = '\0';
    return true;
}

static bool fill_field(reader *in, const json_key *key, void *data)
{
    const field_list *list = data;
    for (json_field *field = list->fields; field < list->fields + list->count; field++) {
        if (strcmp(field->key, key->text) != 0)
            continue;
        if (field->present)
            return reader_bad(in, "the key \"%s\" comes twice", key->text);
        field->present = true;
        return read_field(in, field);
    }
    return json_skip_value(in);
}

static void clear_fields(json_field *fields, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        fields[i].present = fields[i].is_true = false;
        clear_fields(fields[i].members, fields[i].member_count);
    }
}

read_status reader_json_object(reader *in, size_t *line, json_field *fields, size_t count)
{
    clear_fields(fields, count);
    in->format = FORMAT_JSON;
    in->system_bytes = 0;
    field_list list = {fields, count};
    if (in->status == READ_OK && !json_next_object(in, line, fill_field, &list) &&
        in->status == READ_OK)
        in->status = READ_END;
    return in->status;
}
