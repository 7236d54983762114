/* Random systems with a planted solution. The stream of numbers is the same on every platform. */
#include "tools/program/faults.h"
#include "tools/program/lists.h"
#include "tools/program/numbers.h"
#include "tools/program/session.h"

#include <inttypes.h>
#include <stdlib.h>

enum { PLANTED_RANGE = 10 };

typedef struct generator {
    uint64_t state, m, n;
    mpz_t low, span; /* entries are low + [0, span) */
    mpz_t entry, sum;
    signed char *planted;
    text b; /* JSON lists it after the matrix */
} generator;

/* SplitMix64. */
static uint64_t next_word(generator *self)
{
    uint64_t z = self->state += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
}

/* At least 32 spare bits leave the remainder a bias below 2^-32. */
static void draw_entry(generator *self)
{
    if (mpz_cmp_ui(self->span, UINT32_MAX) <= 0) {
        mpz_add_ui(self->entry, self->low, next_word(self) % mpz_get_ui(self->span));
        return;
    }
    size_t words = mpz_sizeinbase(self->span, 2) / 64 + 2;
    uint64_t *random = must_allocate(words, sizeof *random);
    for (size_t i = 0; i < words; i++)
        random[i] = next_word(self);
    mpz_import(self->entry, words, -1, sizeof *random, 0, 0, random);
    free(random);
    mpz_mod(self->entry, self->entry, self->span);
    mpz_add(self->entry, self->entry, self->low);
}

/* Leaves the row's right-hand side in `sum`. */
static void put_coefficients(text *out, generator *self, char separator)
{
    mpz_set_ui(self->sum, 0);
    for (uint64_t j = 0; j < self->n; j++) {
        draw_entry(self);
        if (self->planted[j] < 0)
            mpz_submul_ui(self->sum, self->entry, (unsigned long)-self->planted[j]);
        else
            mpz_addmul_ui(self->sum, self->entry, (unsigned long)self->planted[j]);
        if (j)
            put_char(out, separator);
        put_mpz(out, self->entry);
    }
}

static bool may_write_on(session *run)
{
    return may_go_on(&run->why) && sink_good(run->out->sink, &run->why);
}

static bool put_plain_system(session *run, generator *self)
{
    put_format(run->out, "%" PRIu64 " %" PRIu64 "\n", self->m, self->n);
    for (uint64_t i = 0; i < self->m && may_write_on(run); i++) {
        put_coefficients(run->out, self, ' ');
        if (self->n)
            put_char(run->out, ' ');
        put_mpz(run->out, self->sum);
        put_char(run->out, '\n');
    }
    return may_write_on(run);
}

static bool put_json_system(session *run, generator *self)
{
    text_clear(&self->b);
    put(&self->b, "],\"b\":[");
    put(run->out, "{\"A\":[");
    for (uint64_t i = 0; i < self->m && may_write_on(run); i++) {
        put(run->out, i ? ",[" : "[");
        put_coefficients(run->out, self, ',');
        put_char(run->out, ']');
        put(&self->b, i ? "," : "");
        put_mpz(&self->b, self->sum);
    }
    put_bytes(run->out, self->b.data, self->b.size);
    put(run->out, "]}\n");
    return may_write_on(run);
}

static bool read_range(generator *self, const char *range, failure *why)
{
    system_bounds ends = {0};
    if (list_parse(&ends, range, 0, "--range", why)) {
        size_t count = dioph_matrix_cols(ends.values);
        must_succeed(dioph_matrix_get_mpz(self->low, ends.values, 0, 0));
        must_succeed(dioph_matrix_get_mpz(self->span, ends.values, 0, count - 1));
        if (count == 1)
            mpz_neg(self->low, self->low);
        if (count > 2 || mpz_cmp(self->low, self->span) > 0)
            fail(why, OUTCOME_BAD, "--range '%s': expected R >= 0, or LOW,HIGH with LOW <= HIGH",
                 range);
        mpz_sub(self->span, self->span, self->low);
        mpz_add_ui(self->span, self->span, 1);
    }
    system_release_bounds(&ends);
    return !why->status;
}

static void put_systems(session *run, generator *self)
{
    self->planted = must_allocate(self->n, 1);
    for (uint64_t k = 0; k < run->asked->count; k++) {
        for (uint64_t j = 0; j < self->n; j++)
            self->planted[j] =
                (signed char)((int)(next_word(self) % (2 * PLANTED_RANGE + 1)) - PLANTED_RANGE);
        if (!(run->asked->form == FORM_JSON ? put_json_system : put_plain_system)(run, self))
            break;
        text_seal(run->out);
    }
    free(self->planted);
}

void run_generate(session *run)
{
    const settings *asked = run->asked;
    generator self = {.state = asked->seed};
    if (asked->operand_count != 2 || !parse_count(&self.m, asked->operands[0]) ||
        !parse_count(&self.n, asked->operands[1])) {
        fail(&run->why, OUTCOME_BAD,
             "generate needs M and N, the numbers of equations and unknowns");
        return;
    }
    self.state = next_word(&self);
    mpz_inits(self.low, self.span, self.entry, self.sum, NULL);
    if (read_range(&self, asked->range, &run->why))
        put_systems(run, &self);
    mpz_clears(self.low, self.span, self.entry, self.sum, NULL);
    text_release(&self.b);
}
