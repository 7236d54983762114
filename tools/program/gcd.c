#include "tools/program/answering.h"
#include "tools/program/batch.h"
#include "tools/program/faults.h"

void run_gcd(session *run)
{
    const settings *asked = run->asked;
    size_t count = asked->operand_count;
    if (!count || (count == 1 && !strcmp(asked->operands[0], "-"))) {
        run_batch(run);
        return;
    }
    job numbers = {.system.a = must_have(dioph_matrix_new(1, count))};
    for (size_t i = 0; i < count; i++) {
        dioph_status status = dioph_matrix_set_str(numbers.system.a, 0, i, asked->operands[i]);
        if (status == DIOPH_ERR_SYNTAX)
            fail(&run->why, OUTCOME_BAD, "'%s' is not an integer", asked->operands[i]);
        else
            must_succeed(status);
    }
    answerer local = {.run = run};
    if (!run->why.status)
        answer_jobs(&local, run->out, &numbers, 1);
    answerer_release(&local);
    job_release(&numbers);
}
