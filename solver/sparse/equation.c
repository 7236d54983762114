#include "solver/sparse/equation.h"

#include "solver/tableau/tableau.h"

/* vector[j] -= x y. Neither factor lies in `vector`. */
static dioph_status submul_entry(dioph_sparse_system *s, dioph_store *vector, size_t j,
                                 mpz_srcptr x, mpz_srcptr y)
{
    if (vector->width == DIOPH_WIDTH_64 && dioph_mpz_width(x) == DIOPH_WIDTH_64 &&
        dioph_mpz_width(y) == DIOPH_WIDTH_64 &&
        dioph_checked_submul_i64(dioph_store_i64(vector, 0) + j, (dioph_i64)dioph_mpz_get_i128(x),
                                 (dioph_i64)dioph_mpz_get_i128(y)))
        return DIOPH_OK;
    dioph_store_get(s->scratch, vector, 0, j);
    mpz_submul(s->scratch, x, y);
    return dioph_store_assign(&s->ctx->arith, vector, 0, j, s->scratch);
}

static int compare_tops(const dioph_sparse_system *s, size_t i, size_t k)
{
    if (s->tops.width == DIOPH_WIDTH_GMP)
        return mpz_cmp(dioph_store_mpz(&s->tops, 0) + i, dioph_store_mpz(&s->tops, 0) + k);
    const dioph_i128 x = dioph_store_word(&s->tops, 0, i), y = dioph_store_word(&s->tops, 0, k);
    return (x > y) - (x < y);
}

/* The paper sorts by nonzeros and leaves ties open. A smaller top needs fewer steps. */
static bool sparser(const dioph_sparse_system *s, size_t i, size_t k)
{
    const size_t first = dioph_column(&s->basis, i).length,
                 second = dioph_column(&s->basis, k).length;
    if (first != second)
        return first < second;
    const int order = compare_tops(s, i, k);
    return order != 0 ? order < 0 : i < k;
}

static void push(dioph_sparse_system *s, size_t column)
{
    size_t *heap = s->heap.data, place = s->heap_count++;
    for (; place > 0 && sparser(s, column, heap[(place - 1) / 2]); place = (place - 1) / 2)
        heap[place] = heap[(place - 1) / 2];
    heap[place] = column;
}

static size_t pop(dioph_sparse_system *s)
{
    size_t *heap = s->heap.data, place = 0;
    const size_t sparsest = heap[0], last = heap[--s->heap_count];
    for (size_t child = 1; child < s->heap_count; place = child, child = 2 * child + 1) {
        child += child + 1 < s->heap_count && sparser(s, heap[child + 1], heap[child]);
        if (!sparser(s, heap[child], last))
            break;
        heap[place] = heap[child];
    }
    heap[place] = last;
    return sparsest;
}

/* The tops lose `minus_coefficient` times a row of U. Columns that no visit from `first_visit` on
 * has met are listed in the heap's memory, in no order. */
static dioph_status add_term(dioph_sparse_system *s, size_t *met, uint64_t first_visit,
                             size_t unknown, mpz_srcptr minus_coefficient)
{
    dioph_row_list *list = (dioph_row_list *)s->index.lists.data + unknown;
    dioph_link *links = s->index.links.data;
    uint64_t *seen = s->seen.data;
    const uint64_t visit = ++s->visit;
    for (size_t *link = &list->first; *link != DIOPH_NO_LINK;) {
        const size_t j = links[*link].column;
        dioph_view view;
        mpz_srcptr entry =
            seen[j] == visit ? NULL : dioph_column_find(&view, &s->basis, j, unknown);
        if (!entry) {
            *link = links[*link].next;
            continue;
        }
        if (seen[j] < first_visit)
            ((size_t *)s->heap.data)[(*met)++] = j;
        seen[j] = visit;
        DIOPH_TRY(submul_entry(s, &s->tops, j, minus_coefficient, entry));
        link = &links[*link].next;
    }
    return DIOPH_OK;
}

/* Computes the tops U^T a, and lists the *count columns where they are not zero. */
static dioph_status find_tops(dioph_sparse_system *s, size_t *count, size_t row)
{
    const uint64_t first_visit = s->visit + 1;
    size_t met = 0, *columns = s->heap.data;
    dioph_view view;
    for (size_t j = dioph_matrix_next_nonzero(s->a, row, 0); j < s->basis.count;
         j = dioph_matrix_next_nonzero(s->a, row, j + 1)) {
        DIOPH_TRY(dioph_poll(s->ctx));
        mpz_neg(s->quotient, dioph_matrix_view(&view, s->a, row, j));
        DIOPH_TRY(add_term(s, &met, first_visit, j, s->quotient));
    }
    *count = 0;
    for (size_t k = 0; k < met; k++)
        if (dioph_store_sign(&s->tops, 0, columns[k]) != 0)
            columns[(*count)++] = columns[k];
    return DIOPH_OK;
}

static void clear_top(dioph_sparse_system *s, size_t j)
{
    dioph_view zero;
    dioph_store_put(&s->tops, 0, j, dioph_view_i128(&zero, 0));
}

/* The constant a . v - b, and step 1: the `count` listed columns get positive tops, and an order.
 */
static void begin_equation(dioph_sparse_system *s, size_t count, size_t row)
{
    dioph_view x, y;
    mpz_neg(s->constant, dioph_store_view(&x, s->b, 0, row));
    for (size_t j = dioph_matrix_next_nonzero(s->a, row, 0); j < s->basis.count;
         j = dioph_matrix_next_nonzero(s->a, row, j + 1)) {
        mpz_addmul(s->constant, dioph_matrix_view(&x, s->a, row, j),
                   dioph_store_view(&y, &s->particular, 0, j));
        ((dioph_row_list *)s->index.lists.data)[j].wanted--;
    }
    for (s->heap_count = 0; s->heap_count < count;) { /* the heap grows over the list */
        const size_t j = ((size_t *)s->heap.data)[s->heap_count];
        if (dioph_store_sign(&s->tops, 0, j) < 0) {
            dioph_store_negate_range(&s->tops, 0, j, j + 1);
            dioph_column_negate(&s->basis, j);
        }
        push(s, j);
    }
    s->growth_bound = dioph_growth_bound(s->basis.nonzeros, dioph_min(s->rank, 64), s->input_bits);
}

/* B -= floor(B_1 / c_1j) C_j */
static dioph_status reduce_constant(dioph_sparse_system *s, size_t j)
{
    if (mpz_sgn(s->constant) == 0)
        return DIOPH_OK;
    dioph_view view;
    mpz_fdiv_qr(s->quotient, s->constant, s->constant, dioph_store_view(&view, &s->tops, 0, j));
    DIOPH_TRY(dioph_check_growth(s->ctx, s->quotient, s->growth_bound));
    const size_t *rows = dioph_column_rows(&s->basis, j);
    for (size_t k = 0; k < dioph_column(&s->basis, j).length && mpz_sgn(s->quotient) != 0; k++)
        DIOPH_TRY(submul_entry(s, &s->particular, rows[k], s->quotient,
                               dioph_column_value(&view, &s->basis, j, k)));
    return DIOPH_OK;
}

/* Step 2, once: of the two sparsest columns, the one with the larger top is reduced by the other.
 * With equal tops the denser one is, so that the sparser goes on. */
static dioph_status euclid_step(dioph_sparse_system *s)
{
    const size_t first = pop(s), second = pop(s);
    const bool reduce_first = compare_tops(s, first, second) > 0;
    const size_t target = reduce_first ? first : second, source = reduce_first ? second : first;
    DIOPH_TRY(reduce_constant(s, target));
    dioph_view x, y;
    mpz_srcptr top = dioph_store_view(&x, &s->tops, 0, target);
    const size_t top_bits = dioph_mpz_bits(top);
    DIOPH_TRY(dioph_check_growth(s->ctx, top, s->growth_bound));
    mpz_fdiv_qr(s->quotient, s->scratch, top, dioph_store_view(&y, &s->tops, 0, source));
    dioph_store_put(&s->tops, 0, target, s->scratch);
    DIOPH_TRY(dioph_column_submul(&s->basis, target, source, s->quotient));
    DIOPH_TRY(dioph_row_index_update(&s->index, &s->basis, target));
    push(s, source);
    if (mpz_sgn(s->scratch) != 0)
        push(s, target);
    if (dioph_max(s->basis.bits, top_bits) > s->budget.bits ||
        s->basis.nonzeros > s->budget.nonzeros || s->basis.work > s->budget.work)
        s->state = DIOPH_SPARSE_OVER_BUDGET;
    return dioph_poll(s->ctx);
}

dioph_status dioph_sparse_add_equation(dioph_sparse_system *s, bool *added, size_t row, size_t most)
{
    size_t count;
    DIOPH_TRY(find_tops(s, &count, row));
    *added = count <= most;
    if (!*added) {
        while (count > 0)
            clear_top(s, ((size_t *)s->heap.data)[--count]);
        return DIOPH_OK;
    }
    begin_equation(s, count, row);
    s->done++;
    while (s->heap_count > 1) {
        DIOPH_TRY(euclid_step(s));
        if (s->state == DIOPH_SPARSE_OVER_BUDGET)
            return DIOPH_OK;
    }
    if (s->heap_count == 1) { /* step 3: this column holds the gcd, and leaves the basis */
        const size_t j = pop(s);
        DIOPH_TRY(reduce_constant(s, j));
        clear_top(s, j);
        dioph_column_drop(&s->basis, j);
        s->rank++;
    }
    if (mpz_sgn(s->constant) != 0)
        s->state = DIOPH_SPARSE_UNSOLVABLE;
    return DIOPH_OK;
}
