#include "tools/program/earlier.h"

#include "tools/program/verify_solutions.h"
#include "tools/program/writers.h"

static const char METHOD[] = ",\"method\":\"", WIDTH[] = ",\"width\":\"";

/* A line is its answer, then for solve the method and width, then a tail of flags and names. */
typedef struct line_parts {
    const char *start, *method, *width, *tail;
} line_parts;

static line_parts split_line(const char *line)
{
    const char *method = strstr(line, METHOD), *width = method ? strstr(method, WIDTH) : NULL;
    const char *tail = width ? strchr(width + strlen(WIDTH), '"') : NULL;
    if (tail)
        return (line_parts){line, method, width, tail + 1};
    tail = strstr(line, ",\"names\":");
    tail = tail ? tail : line + strcspn(line, "}");
    return (line_parts){line, tail, tail, tail};
}

static bool same_text(const char *a, const char *a_end, const char *b, const char *b_end)
{
    return a_end - a == b_end - b && memcmp(a, b, (size_t)(a_end - a)) == 0;
}

static bool same_answer(line_parts a, line_parts b)
{
    return same_text(a.start, a.method, b.start, b.method);
}

/* The digits of these two methods are fixed, and `auto` has only moved systems between them. */
static bool is_answer_of(session *run, job *current, line_parts kept, dioph_method method)
{
    dioph_options options = run->asked->library;
    options.method = method;
    dioph_context *ctx = run->contexts[0];
    dioph_status status = dioph_context_set_options(ctx, &options);
    if (!status)
        status = run->asked->command->compute(ctx, current->result, &current->system);
    text answer = {0};
    if (status)
        session_fail(run, &current->system, status, dioph_context_message(ctx));
    else
        write_json(&answer, current, run->asked);
    put_char(&answer, '\0');
    bool same = !status && same_answer(kept, split_line(answer.data));
    text_release(&answer);
    return session_set_flags(run, options.flags) && same;
}

/* No `auto` has given MGRA more than this, and beyond it MGRA can take exponential time. */
static bool may_have_been_mgra(const dioph_matrix *a)
{
    size_t m = dioph_matrix_rows(a), n = dioph_matrix_cols(a), rows = m < n ? m : n;
    return (n <= 160 || rows <= 4) && rows * (dioph_matrix_max_bits(a) + 4) <= 378;
}

static bool is_verified(session *run, const job *current, const char *line)
{
    failure unreadable = {0};
    claim_reader *in = claims_open_line(line, &run->asked->read, &unreadable);
    stated_answer stated;
    dioph_verdict verdict = {0};
    dioph_status status = DIOPH_OK;
    bool alike =
        claims_next(in, &stated) && stated.of == run->asked->command &&
        !stated.claim.certificate == !dioph_result_part(current->result, DIOPH_PART_CERTIFICATE);
    if (alike)
        status = check_solutions(run->contexts[0], &verdict, &stated, &current->system);
    if (status)
        session_fail(run, &current->system, status, dioph_context_message(run->contexts[0]));
    claims_close(in);
    return alike && !status && verdict.fault == DIOPH_FAULT_NONE;
}

bool is_earlier_answer(session *run, job *current, const char *line, const char *fresh)
{
    const dioph_options *options = &run->asked->library;
    const line_parts kept = split_line(line), ours = split_line(fresh);
    const bool by_auto = options->method == DIOPH_METHOD_AUTO;
    if (strcmp(kept.tail, ours.tail) != 0 ||
        (!by_auto && !same_text(kept.method, kept.width, ours.method, ours.width)))
        return false;
    if (same_answer(kept, ours))
        return true;
    /* Reduced bases and certificates have no fixed digits, so they are proved instead. */
    if (options->flags & DIOPH_REDUCE || options->method == DIOPH_METHOD_LATTICE ||
        options->method == DIOPH_METHOD_ESMAEILI ||
        dioph_result_part(current->result, DIOPH_PART_CERTIFICATE))
        return is_verified(run, current, line);
    if (!by_auto || options->flags & (DIOPH_CANONICAL | DIOPH_RATIONAL))
        return false;
    return is_answer_of(run, current, kept, DIOPH_METHOD_MODULAR) ||
           (!run->why.status && may_have_been_mgra(current->system.a) &&
            is_answer_of(run, current, kept, DIOPH_METHOD_MGRA));
}

bool starts_like_answer(const char *line, const char *fresh)
{
    const char *list = strchr(fresh, '['), *method = strstr(fresh, METHOD);
    const char *end = method && (!list || method < list) ? method : list;
    return end && strncmp(line, fresh, (size_t)(end - fresh) + 1) == 0;
}
