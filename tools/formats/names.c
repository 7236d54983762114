#include "tools/formats/names.h"

#include <string.h>

const char *names_at(const name_table *names, size_t index)
{
    return (const char *)names->text.data + ((const size_t *)names->starts.data)[index];
}

/* The slot that holds the name, or the empty one where it belongs. */
static size_t *find_slot(const name_table *names, span name)
{
    size_t *slots = names->slots.data, length = span_length(name);
    uint64_t hash = 0;
    for (const char *at = name.begin; at < name.end; at++) {
        hash = (hash ^ (unsigned char)*at) * UINT64_C(0x9e3779b97f4a7c15);
        hash ^= hash >> 32;
    }
    for (;; hash++) {
        size_t *slot = &slots[hash & (names->slot_count - 1)];
        const char *held = *slot ? names_at(names, *slot - 1) : NULL;
        if (!held || (strncmp(held, name.begin, length) == 0 && held[length] == '\0'))
            return slot;
    }
}

static bool grow_slots(reader *in, name_table *names)
{
    size_t count = names->slot_count ? 2 * names->slot_count : 32;
    if (!buffer_reserve(in, &names->slots, count, sizeof(size_t)))
        return false;
    names->slot_count = count;
    memset(names->slots.data, 0, count * sizeof(size_t));
    for (size_t i = 0; i < names->count; i++) {
        const char *name = names_at(names, i);
        *find_slot(names, (span){name, name + strlen(name)}) = i + 1;
    }
    return true;
}

bool names_intern(reader *in, name_table *names, span name, size_t *index)
{
    if (2 * names->count >= names->slot_count && !grow_slots(in, names))
        return false;
    size_t *slot = find_slot(names, name), length = span_length(name);
    if (*slot == 0) {
        if (!buffer_reserve(in, &names->starts, names->count + 1, sizeof(size_t)) ||
            !buffer_reserve(in, &names->text, names->text_size + length + 1, 1))
            return false;
        char *copy = (char *)names->text.data + names->text_size;
        memcpy(copy, name.begin, length);
        copy[length] = '\0';
        ((size_t *)names->starts.data)[names->count] = names->text_size;
        names->text_size += length + 1;
        *slot = ++names->count;
    }
    *index = *slot - 1;
    return true;
}

void names_release(reader *in, name_table *names)
{
    buffer_release(in, &names->text);
    buffer_release(in, &names->starts);
    buffer_release(in, &names->slots);
    *names = (name_table){0};
}

bool names_to_system(reader *in, linear_system *out, const name_table *names)
{
    return reader_allocated(
        in, system_set_names(out, names->count, names->text.data, names->text_size));
}
