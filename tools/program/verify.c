#include "tools/program/claims.h"
#include "tools/program/faults.h"
#include "tools/program/intake.h"
#include "tools/program/machine.h"
#include "tools/program/verify_search.h"
#include "tools/program/verify_solutions.h"
#include "tools/program/writers.h"

#include <inttypes.h>
#include <stdio.h>

typedef struct verifier {
    session *run;
    claim_reader *answers;
    stated_answer stated;
    job current;
    uint32_t flags;
} verifier;

static dioph_status check_singular(dioph_context *ctx, dioph_verdict *verdict, dioph_claim *claim,
                                   const dioph_matrix *a)
{
    dioph_matrix *zero = must_have(dioph_matrix_new(1, 1));
    claim->scalar = zero;
    dioph_status status = dioph_verify_det(ctx, verdict, claim, a);
    dioph_matrix_free(zero);
    if (verdict->fault == DIOPH_FAULT_VALUE)
        snprintf(verdict->message, sizeof verdict->message, "the matrix is not singular");
    return status;
}

static dioph_status check(verifier *self, dioph_verdict *verdict)
{
    dioph_context *ctx = self->run->contexts[0];
    const linear_system *system = &self->current.system;
    dioph_claim claim = self->stated.claim;
    switch (self->stated.of->id) {
    case SOLVE:
    case KERNEL:
        return check_solutions(ctx, verdict, &self->stated, system);
    case HNF:
        *(self->flags & DIOPH_COLUMNS ? &claim.left : &claim.right) = NULL;
        return dioph_verify_hnf(ctx, verdict, &claim, system->a);
    case SNF:
        return dioph_verify_snf(ctx, verdict, &claim, system->a);
    case LLL:
        return dioph_verify_lll(ctx, verdict, &claim, system->a);
    case GCD:
        return dioph_verify_gcd(ctx, verdict, &claim, system->a);
    case DET:
        return dioph_verify_det(ctx, verdict, &claim, system->a);
    case INVERSE:
        if (self->stated.singular)
            return check_singular(ctx, verdict, &claim, system->a);
        return dioph_verify_inverse(ctx, verdict, &claim, system->a);
    default:
        return check_search(self->run, verdict, &self->stated, &self->current);
    }
}

static void write_verdict(verifier *self, const dioph_verdict *verdict)
{
    text *out = self->run->out;
    const linear_system *system = &self->current.system;
    if (self->run->asked->form != FORM_JSON) {
        if (verdict->fault)
            put_format(out, "%s:%zu: wrong for %s:%zu: %s\n", claims_name(self->answers),
                       self->stated.line, system->file, system->line, verdict->message);
    } else if (verdict->fault) {
        put_format(out, "{\"valid\":false,\"fault\":\"%s\",\"message\":",
                   dioph_fault_name(verdict->fault));
        put_json_string(out, verdict->message);
        put(out, "}\n");
    } else {
        put(out, "{\"valid\":true}\n");
    }
    text_seal(out);
}

static bool check_current(verifier *self)
{
    session *run = self->run;
    uint32_t flags = run->asked->library.flags | self->stated.flags;
    if (self->stated.of->id == SOLVE && !self->stated.claim.unsolvable &&
        self->stated.claim.denominator)
        flags |= DIOPH_RATIONAL;
    if (flags != self->flags && !session_set_flags(run, self->flags = flags))
        return false;
    dioph_verdict verdict = {0};
    double start = seconds_now();
    dioph_status status = check(self, &verdict);
    run->totals.solve_seconds += seconds_now() - start;
    if (status || run->why.status)
        return session_fail(run, &self->current.system, status,
                            dioph_context_message(run->contexts[0]));
    run->totals.systems++;
    run->totals.refuted += verdict.fault != DIOPH_FAULT_NONE;
    write_verdict(self, &verdict);
    if (!run->out->sink->terminal)
        progress_show("answers checked", run->totals.systems, 0);
    return sink_good(run->out->sink, &run->why);
}

/* The first answer, if there is one, has been read. */
static void check_all(verifier *self, intake *from, bool answered)
{
    failure *why = &self->run->why;
    const char *name = claims_name(self->answers);
    const command *first = self->stated.of;
    while (!why->status && intake_next(from, &self->current)) {
        if (!answered)
            fail_at(why, OUTCOME_NO, &self->current.system, "%s has no answer for this system",
                    name);
        else if (self->stated.of != first)
            fail(why, OUTCOME_BAD, "%s:%zu: an answer of %s among those of %s", name,
                 self->stated.line, self->stated.of->name, first->name);
        else if (check_current(self))
            answered = claims_next(self->answers, &self->stated);
    }
    if (answered)
        fail(why, OUTCOME_NO, "%s:%zu: there are more answers than systems", name,
             self->stated.line);
}

static void write_summary(session *run)
{
    uint64_t all = run->totals.systems, wrong = run->totals.refuted;
    if (wrong)
        put_format(run->out, "wrong: %" PRIu64 " of %" PRIu64 "\n", wrong, all);
    else
        put_format(run->out, "verified: %" PRIu64 " answer%s, right and complete\n", all,
                   all == 1 ? "" : "s");
    text_seal(run->out);
}

bool prepare_verify(settings *asked, failure *why)
{
    if (asked->operand_count < 2)
        return fail(why, OUTCOME_BAD, "verify needs FILE and ANSWER; one of them may be -");
    size_t piped = asked->rhs && !strcmp(asked->rhs, "-");
    for (size_t i = 0; i < asked->operand_count; i++)
        piped += !strcmp(asked->operands[i], "-");
    return piped < 2 || fail(why, OUTCOME_BAD, "only one file can be standard input");
}

void run_verify(session *run)
{
    const settings *asked = run->asked;
    size_t file_count = asked->operand_count - 1;
    verifier self = {.run = run, .flags = asked->library.flags};
    self.answers = claims_open(asked->operands[file_count], &asked->read, &run->why);
    bool answered = claims_next(self.answers, &self.stated);
    intake from;
    if (intake_open(&from, asked, answered ? self.stated.of->id : SOLVE, file_count, &run->why))
        check_all(&self, &from, answered);
    if (!run->why.status && asked->form != FORM_JSON && !asked->quiet)
        write_summary(run);
    intake_close(&from);
    claims_close(self.answers);
    job_release(&self.current);
}
