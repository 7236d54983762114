/* The loop is that of Nguyen and Stehle's L2: lazy size reduction, then insertion. */
#include "solver/lattice/precise.h"

#include "solver/lattice/cholesky.h"

/* One pass of nearest plane on the projected row and on the vector itself. It leaves coefficients
 * up to 1/2 + 1/256 alone, so that rounding cannot make it swing. *bits is the length of the
 * largest multiplier, and 0 if nothing changed. */
static dioph_status reduce_once(dioph_context *ctx, dioph_cholesky *cholesky, size_t *bits,
                                dioph_span basis, dioph_span vectors, size_t i)
{
    mpz_ptr row = dioph_cholesky_row(cholesky, basis.count);
    mpz_ptr q = cholesky->left, bound = cholesky->right;
    *bits = 0;
    for (size_t j = basis.count; j-- > 0;) {
        mpz_srcptr pivot_row = dioph_cholesky_row(cholesky, j);
        mpz_mul_ui(bound, pivot_row + j, 129);
        mpz_cdiv_q_2exp(bound, bound, 8);
        if (mpz_cmpabs(row + j, bound) <= 0)
            continue;
        mpz_fdiv_q_2exp(q, pivot_row + j, 1);
        mpz_add(q, q, row + j);
        mpz_fdiv_q(q, q, pivot_row + j);
        for (size_t l = 0; l < j; l++)
            mpz_submul(row + l, q, pivot_row + l);
        DIOPH_TRY(dioph_store_submul(&ctx->arith, vectors.store, vectors.first + i, basis.store,
                                     basis.first + j, q));
        *bits = dioph_max(*bits, dioph_mpz_bits(q));
    }
    return DIOPH_OK;
}

/* Size-reduces vector i and leaves its row projected. *settled is false if the multipliers stopped
 * shrinking, which means that the precision is too low. */
static dioph_status size_reduce(dioph_context *ctx, dioph_cholesky *cholesky, bool *settled,
                                dioph_span basis, dioph_span vectors, size_t i)
{
    size_t bits = SIZE_MAX, before;
    do {
        before = bits;
        DIOPH_TRY(dioph_poll(ctx));
        dioph_cholesky_project(cholesky, basis, vectors, i);
        DIOPH_TRY(reduce_once(ctx, cholesky, &bits, basis, vectors, i));
    } while (bits > 0 && bits < before);
    *settled = bits == 0;
    return DIOPH_OK;
}

/* Moves the size-reduced vector k as far forward as Lovasz's condition asks, and returns its place,
 * with the square of its diagonal entry in `rest`. */
static size_t insert(dioph_cholesky *cholesky, dioph_span basis, size_t k, unsigned long delta)
{
    mpz_ptr row = dioph_cholesky_row(cholesky, k), longer = cholesky->left, bound = cholesky->right;
    dioph_cholesky_rest(cholesky, basis, k);
    size_t place = k;
    for (; place > 0; place--) {
        mpz_srcptr pivot = dioph_cholesky_row(cholesky, place - 1) + place - 1;
        mpz_mul(longer, row + place - 1, row + place - 1);
        mpz_add(longer, longer, cholesky->rest);
        mpz_mul(bound, pivot, pivot);
        mpz_mul_ui(bound, bound, delta);
        mpz_fdiv_q_2exp(bound, bound, DIOPH_DELTA_BITS);
        if (mpz_cmp(longer, bound) >= 0)
            break;
        mpz_swap(cholesky->rest, longer);
    }
    dioph_span_move(basis, place, k);
    dioph_store_swap(&cholesky->factor, place, k);
    return place;
}

/* At most `steps` steps at one precision. Sets *complete if the whole factor stands. */
static dioph_status run_lll(dioph_context *ctx, dioph_cholesky *cholesky, bool *complete,
                            dioph_span *basis, double delta, uint64_t steps)
{
    /* A slightly stronger condition leaves the proof a margin. */
    unsigned long stronger = dioph_scaled_delta(delta);
    stronger += ((1UL << DIOPH_DELTA_BITS) - stronger) / 128;
    size_t k = 0;
    for (bool sound = true; k < basis->count && sound && steps > 0; steps--) {
        DIOPH_TRY(dioph_progress(ctx, "reducing precisely", k, basis->count));
        DIOPH_TRY(size_reduce(ctx, cholesky, &sound, dioph_subspan(*basis, 0, k), *basis, k));
        if (dioph_span_bits(ctx, *basis, k) == 0) {
            dioph_span_drop(basis, k);
        } else if (sound) {
            const size_t place = insert(cholesky, *basis, k, stronger);
            ctx->counters[DIOPH_COUNTER_LLL_SWAPS] += k - place;
            sound = dioph_cholesky_close(cholesky, place);
            k = place + sound;
        }
    }
    *complete = k == basis->count;
    return DIOPH_OK;
}

static dioph_status lll_until_proved(dioph_context *ctx, dioph_cholesky *cholesky, long *accuracy,
                                     dioph_span *basis, double delta)
{
    /* The limit on steps ends any cycle that rounding causes. No progress is lost by it. */
    for (uint64_t steps = 64 * (basis->count + 8) * (basis->count + 8);; steps += steps / 2) {
        bool complete;
        DIOPH_TRY(run_lll(ctx, cholesky, &complete, basis, delta, steps));
        *accuracy = complete ? dioph_cholesky_accuracy(cholesky, basis->count) : 0;
        if (dioph_cholesky_basis_reduced(cholesky, basis->count, *accuracy, delta) == DIOPH_TRUE)
            return DIOPH_OK;
        cholesky->precision += complete ? cholesky->precision : cholesky->precision / 4;
    }
}

/* Factors at the present precision. *accuracy is 0 if that fails. */
static dioph_status factor(dioph_context *ctx, dioph_cholesky *cholesky, long *accuracy,
                           dioph_span basis)
{
    bool positive;
    DIOPH_TRY(dioph_cholesky_factor(ctx, cholesky, &positive, basis));
    *accuracy = positive ? dioph_cholesky_accuracy(cholesky, basis.count) : 0;
    return DIOPH_OK;
}

/* Starts from a factor of this accuracy. */
static dioph_status nearest_until_proved(dioph_context *ctx, dioph_cholesky *cholesky,
                                         long accuracy, dioph_span targets, dioph_span basis)
{
    /* Hadamard's bound limits the condition number of any independent basis. */
    const size_t ample = 16 * (basis.count + 8) * (dioph_span_widest(ctx, basis) + 64);
    for (size_t i = 0; i < targets.count;) {
        bool settled = false;
        if (accuracy >= 2)
            DIOPH_TRY(size_reduce(ctx, cholesky, &settled, basis, targets, i));
        if (settled &&
            dioph_cholesky_target_reduced(cholesky, basis.count, accuracy) == DIOPH_TRUE) {
            i++;
            continue;
        }
        if (cholesky->precision > ample)
            return dioph_fail(ctx, DIOPH_ERR_INTERNAL, "nearest plane was given a dependent basis");
        cholesky->precision *= 2;
        DIOPH_TRY(factor(ctx, cholesky, &accuracy, basis));
    }
    return DIOPH_OK;
}

dioph_status dioph_precise_lll(dioph_context *ctx, dioph_span *basis, dioph_span targets,
                               double delta)
{
    dioph_cholesky cholesky;
    long accuracy = 0;
    dioph_status status = dioph_cholesky_init(ctx, &cholesky, *basis);
    if (status == DIOPH_OK)
        status = lll_until_proved(ctx, &cholesky, &accuracy, basis, delta);
    if (status == DIOPH_OK)
        status = nearest_until_proved(ctx, &cholesky, accuracy, targets, *basis);
    dioph_cholesky_clear(&cholesky);
    return status;
}

dioph_status dioph_precise_nearest(dioph_context *ctx, dioph_span targets, dioph_span basis)
{
    dioph_cholesky cholesky;
    long accuracy = 0;
    dioph_status status = dioph_cholesky_init(ctx, &cholesky, basis);
    if (status == DIOPH_OK)
        status = factor(ctx, &cholesky, &accuracy, basis);
    if (status == DIOPH_OK)
        status = nearest_until_proved(ctx, &cholesky, accuracy, targets, basis);
    dioph_cholesky_clear(&cholesky);
    return status;
}

/* The check at one precision. *verdict counts unless *truth is DIOPH_UNDECIDED. */
static dioph_status check_once(dioph_context *ctx, dioph_cholesky *cholesky, dioph_truth *truth,
                               dioph_reducedness *verdict, dioph_span basis, dioph_span targets,
                               double delta)
{
    long accuracy;
    DIOPH_TRY(factor(ctx, cholesky, &accuracy, basis));
    *truth = dioph_cholesky_basis_reduced(cholesky, basis.count, accuracy, delta);
    *verdict = *truth == DIOPH_TRUE ? DIOPH_REDUCED : DIOPH_BASIS_NOT_REDUCED;
    for (size_t i = 0; i < targets.count && *truth == DIOPH_TRUE; i++) {
        DIOPH_TRY(dioph_poll(ctx));
        dioph_cholesky_project(cholesky, basis, targets, i);
        *truth = dioph_cholesky_target_reduced(cholesky, basis.count, accuracy);
        if (*truth == DIOPH_FALSE)
            *verdict = DIOPH_TARGET_NOT_REDUCED;
    }
    return DIOPH_OK;
}

dioph_status dioph_precise_check(dioph_context *ctx, dioph_reducedness *verdict, dioph_span basis,
                                 dioph_span targets, double delta)
{
    dioph_cholesky cholesky;
    dioph_truth truth = DIOPH_UNDECIDED;
    dioph_status status = dioph_cholesky_init(ctx, &cholesky, basis);
    /* Past this, the basis is dependent, very ill-conditioned, or on the boundary. */
    const size_t ample = 4 * cholesky.precision + 2 * dioph_span_widest(ctx, basis);
    for (; status == DIOPH_OK && truth == DIOPH_UNDECIDED && cholesky.precision < ample;
         cholesky.precision *= 2)
        status = check_once(ctx, &cholesky, &truth, verdict, basis, targets, delta);
    dioph_cholesky_clear(&cholesky);
    if (status != DIOPH_OK || truth != DIOPH_UNDECIDED)
        return status;
    return dioph_exact_check(ctx, verdict, basis, targets, delta);
}
