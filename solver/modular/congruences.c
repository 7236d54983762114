#include "solver/modular/congruences.h"

#include "solver/modular/system.h"

static void init_lattice(void *memory)
{
    dioph_congruences *lattice = memory;
    mpz_inits(lattice->modulus, lattice->index, lattice->part, lattice->gcd, lattice->value,
              lattice->quotient, lattice->remainder, lattice->left, lattice->right, NULL);
}

static void release_lattice(void *memory)
{
    dioph_congruences *lattice = memory;
    mpz_clears(lattice->modulus, lattice->index, lattice->part, lattice->gcd, lattice->value,
               lattice->quotient, lattice->remainder, lattice->left, lattice->right, NULL);
    dioph_store_free(&lattice->columns);
    dioph_store_free(&lattice->spare);
    dioph_store_free(&lattice->reduced);
    dioph_buffer_free(&lattice->memory);
}

dioph_status dioph_congruences_start(dioph_context *ctx, dioph_congruences **out, size_t length,
                                     mpz_srcptr modulus, bool bounded)
{
    static const dioph_workspace_type type = {sizeof(dioph_congruences), init_lattice,
                                              release_lattice};
    dioph_congruences *lattice = *out = dioph_workspace(ctx, &type);
    if (!lattice || !dioph_buffer_reserve(&lattice->memory, length, sizeof(size_t)))
        return DIOPH_ERR_MEMORY;
    lattice->length = length;
    lattice->bounded = bounded;
    lattice->essential = lattice->memory.data;
    mpz_abs(lattice->modulus, modulus);
    mpz_set_ui(lattice->index, 1);
    DIOPH_TRY(dioph_store_shape(&lattice->spare, 1, length, DIOPH_WIDTH_GMP));
    return dioph_store_reset(&lattice->columns, 0, length, DIOPH_WIDTH_GMP);
}

void dioph_congruences_value(const dioph_congruences *lattice, mpz_ptr out, const dioph_store *w,
                             size_t row, size_t j)
{
    dioph_view view;
    bool essential = false;
    mpz_set_ui(out, 0);
    for (size_t s = 0; s < lattice->columns.count && lattice->essential[s] <= j; s++) {
        essential = lattice->essential[s] == j;
        if (mpz_sgn(dioph_congruences_entry(lattice, s, j)) &&
            dioph_store_sign(w, row, lattice->essential[s]))
            mpz_addmul(out, dioph_congruences_entry(lattice, s, j),
                       dioph_store_view(&view, w, row, lattice->essential[s]));
    }
    if (!essential)
        mpz_add(out, out, dioph_store_view(&view, w, row, j));
}

/* Into [0, modulus). */
static void reduce_modulo(mpz_ptr out, mpz_srcptr x, mpz_srcptr modulus)
{
    if (mpz_size(modulus) == 1) {
        mpz_fdiv_r_ui(out, x, mpz_getlimbn(modulus, 0));
        return;
    }
    mpz_tdiv_r(out, x, modulus);
    if (mpz_sgn(out) < 0)
        mpz_add(out, out, modulus);
}

/* Brings the first `slots` essential coordinates of a vector, `stride` apart, into [0, h). */
static void reduce(dioph_congruences *lattice, mpz_ptr vector, size_t stride, size_t slots)
{
    for (size_t s = slots; s-- > 0;) {
        const size_t j = lattice->essential[s];
        mpz_ptr entry = vector + s * stride;
        mpz_srcptr h = dioph_congruences_entry(lattice, s, j);
        if (mpz_sgn(entry) >= 0 && mpz_cmp(entry, h) < 0)
            continue;
        if (s == 0) {
            reduce_modulo(entry, entry, h);
            return;
        }
        mpz_fdiv_qr(lattice->quotient, entry, entry, h);
        for (size_t below = 0; below < s; below++)
            if (mpz_sgn(dioph_congruences_entry(lattice, below, j)))
                mpz_submul(vector + below * stride, lattice->quotient,
                           dioph_congruences_entry(lattice, below, j));
    }
}

static dioph_status make_essential(dioph_context *ctx, dioph_congruences *lattice, size_t slot,
                                   size_t j)
{
    dioph_store *columns = &lattice->columns;
    DIOPH_TRY(dioph_check_memory(&ctx->arith, columns->count + 1, columns->length, sizeof(mpz_t)));
    DIOPH_TRY(dioph_store_resize(columns, columns->count + 1, columns->length));
    for (size_t s = columns->count - 1; s > slot; s--) {
        dioph_store_swap(columns, s, s - 1);
        lattice->essential[s] = lattice->essential[s - 1];
    }
    lattice->essential[slot] = j;
    mpz_set_ui(dioph_congruences_entry(lattice, slot, j), 1);
    return DIOPH_OK;
}

/* The spare vector's value does not divide that of vector j, whose slot is `slot`. A unimodular
 * change of the two leaves their gcd to the spare one, and zero to vector j. */
static void lower_gcd(dioph_congruences *lattice, size_t slot, size_t j)
{
    mpz_ptr spare = dioph_store_mpz(&lattice->spare, 0), old = lattice->remainder;
    mpz_ptr factor = lattice->quotient, multiple = lattice->value;
    mpz_swap(old, lattice->gcd);
    /* The first spare vector is zero, and needs no cofactor. */
    mpz_gcdext(lattice->gcd, lattice->right, slot > 0 ? lattice->left : NULL, lattice->value, old);
    mpz_divexact(factor, old, lattice->gcd);
    mpz_divexact(multiple, lattice->value, lattice->gcd);
    mpz_mul(lattice->index, lattice->index, factor);
    for (size_t s = 0; s <= slot; s++) {
        mpz_ptr entry = dioph_congruences_entry(lattice, s, j);
        mpz_swap(old, spare + s);
        mpz_mul(spare + s, lattice->left, old);
        mpz_addmul(spare + s, lattice->right, entry);
        mpz_mul(entry, entry, factor);
        mpz_submul(entry, multiple, old);
    }
    reduce(lattice, dioph_congruences_entry(lattice, 0, j), lattice->length, slot);
    reduce(lattice, spare, 1, slot + 1);
}

/* Whether the gcd divides the value, which it leaves as it is if not. Sets lattice->quotient. */
static bool divide_value(dioph_congruences *lattice)
{
    if (mpz_cmp_ui(lattice->gcd, 1) == 0) {
        mpz_swap(lattice->quotient, lattice->value);
        return true;
    }
    if (mpz_size(lattice->gcd) == 1)
        return mpz_tdiv_q_ui(lattice->quotient, lattice->value, mpz_getlimbn(lattice->gcd, 0)) == 0;
    mpz_tdiv_qr(lattice->quotient, lattice->remainder, lattice->value, lattice->gcd);
    return mpz_sgn(lattice->remainder) == 0;
}

/* The spare vector's value, times lattice->quotient, is that of vector j. */
static void cancel_value(dioph_congruences *lattice, size_t slots, size_t j)
{
    mpz_srcptr spare = dioph_store_mpz(&lattice->spare, 0);
    for (size_t s = 0; s < slots; s++)
        if (mpz_sgn(spare + s))
            mpz_submul(dioph_congruences_entry(lattice, s, j), lattice->quotient, spare + s);
    reduce(lattice, dioph_congruences_entry(lattice, 0, j), lattice->length, slots);
}

/* The value of a vector is its product with w, modulo the gcd that the lattice starts with. Before
 * step j the earlier basis vectors have value 0, and the spare vector has the gcd of that modulus
 * and the values that they had. */
static dioph_status add_row(dioph_context *ctx, dioph_congruences *lattice, bool *changed,
                            const dioph_store *w, size_t row, mpz_srcptr modulus)
{
    mpz_ptr spare = dioph_store_mpz(&lattice->spare, 0), value = lattice->value;
    mpz_set(lattice->gcd, modulus);
    *changed = false;
    for (size_t j = 0, slot = 0; j < lattice->length; j++) {
        if (slot < lattice->columns.count && lattice->essential[slot] < j)
            slot++;
        mpz_set_ui(spare + slot, 0);
        dioph_congruences_value(lattice, value, w, row, j);
        if (mpz_size(modulus) == 1 || mpz_size(value) > mpz_size(modulus) + 1)
            reduce_modulo(value, value, modulus);
        if (mpz_sgn(value) == 0)
            continue;
        DIOPH_TRY(dioph_poll(ctx));
        if (divide_value(lattice)) {
            cancel_value(lattice, slot, j);
            continue;
        }
        if (slot == lattice->columns.count || lattice->essential[slot] != j)
            DIOPH_TRY(make_essential(ctx, lattice, slot, j));
        lower_gcd(lattice, slot, j);
        *changed = true;
    }
    return DIOPH_OK;
}

/* A bounded lattice can shrink only at the primes of d / index. If those are few, sets `part` to
 * their powers in d. */
static bool find_part(dioph_congruences *lattice)
{
    mpz_ptr rest = lattice->value, common = lattice->gcd;
    if (!lattice->bounded || mpz_size(lattice->modulus) < 2 ||
        mpz_size(lattice->modulus) > mpz_size(lattice->index) + 1)
        return false;
    mpz_tdiv_q(common, lattice->modulus, lattice->index);
    mpz_set(rest, lattice->modulus);
    mpz_set_ui(lattice->part, 1);
    for (mpz_gcd(common, common, rest); mpz_cmp_ui(common, 1) > 0;
         mpz_gcd(common, lattice->part, rest)) {
        mpz_divexact(rest, rest, common);
        mpz_mul(lattice->part, lattice->part, common);
    }
    return true;
}

dioph_status dioph_congruences_add(dioph_context *ctx, dioph_congruences *lattice, bool *changed,
                                   const dioph_store *w, size_t row)
{
    if (!find_part(lattice))
        return add_row(ctx, lattice, changed, w, row, lattice->modulus);
    DIOPH_TRY(dioph_store_shape(&lattice->reduced, 1, lattice->length, DIOPH_WIDTH_GMP));
    for (size_t j = 0; j < lattice->length; j++) {
        dioph_view view;
        reduce_modulo(dioph_store_mpz(&lattice->reduced, 0) + j, dioph_store_view(&view, w, row, j),
                      lattice->part);
    }
    return add_row(ctx, lattice, changed, &lattice->reduced, 0, lattice->part);
}

void dioph_congruences_write(const dioph_congruences *lattice, dioph_store *out,
                             const size_t *places, size_t count)
{
    dioph_view view;
    mpz_srcptr one = dioph_view_i128(&view, 1);
    for (size_t c = 0; c < count; c++)
        dioph_store_put(out, c, places ? places[c] : c, one);
    for (size_t s = 0; s < lattice->columns.count && lattice->essential[s] < count; s++) {
        const size_t c = lattice->essential[s];
        for (size_t j = c; j < lattice->length; j++)
            dioph_store_put(out, j, places ? places[c] : c, dioph_congruences_entry(lattice, s, j));
    }
}

dioph_status dioph_congruence_lattice(dioph_context *ctx, dioph_store *basis, const dioph_store *w,
                                      mpz_srcptr d)
{
    dioph_congruences *lattice;
    DIOPH_TRY(dioph_congruences_start(ctx, &lattice, w->length, d, false));
    for (size_t row = 0; row < w->count; row++) {
        bool changed;
        DIOPH_TRY(dioph_progress(ctx, "congruences", row, w->count));
        DIOPH_TRY(dioph_congruences_add(ctx, lattice, &changed, w, row));
    }
    DIOPH_TRY(dioph_store_start_for(ctx, basis, w->length, w->length, dioph_mpz_bits(d)));
    dioph_congruences_write(lattice, basis, NULL, w->length);
    return dioph_store_narrow(basis, ctx->arith.min_width);
}
