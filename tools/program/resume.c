#include "tools/program/resume.h"

#include "tools/program/answering.h"
#include "tools/program/earlier.h"
#include "tools/program/recognise.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct resumption {
    session *run;
    answerer local;
    recogniser quick;
    job current;
    text fresh;
    size_t freedom_seen; /* the most of any solution that has come out the same again */
} resumption;

static bool refuse(session *run, uint64_t line, const char *cause)
{
    return fail(&run->why, OUTCOME_BAD, "%s:%llu: cannot resume: %s", run->out->sink->name,
                (unsigned long long)line, cause);
}

/* Options such as --reduce show only where the answer is not unique, and best in a wide kernel. */
static size_t freedom(const job *current)
{
    size_t m = dioph_matrix_rows(current->system.a), n = dioph_matrix_cols(current->system.a);
    return 1 + (n > m) + (n > m + 1) + (n > m + 3);
}

/* Should this write fail, the sink cuts the file back to before the line. */
static void complete_line(resumption *self, size_t length)
{
    sink *file = self->run->out->sink;
    file->unsealed = length;
    sink_write(file, self->fresh.data + length, self->fresh.size - length, true);
}

/* Answers the system again. `line` must be that answer or an earlier release's; if it breaks off,
 * it is completed or written afresh. */
static bool answers_the_same(resumption *self, const char *line, size_t length)
{
    session *run = self->run;
    text_clear(&self->fresh);
    if (!answer_jobs(&self->local, &self->fresh, &self->current, 1))
        return false;
    *text_room(&self->fresh, 1) = '\0'; /* beyond its size, so never written out */
    const char *fresh = self->fresh.data;
    const bool whole = line[length - 1] == '\n';
    const bool solvable = dioph_result_solvable(self->current.result);
    const bool same = length <= self->fresh.size && memcmp(line, fresh, length) == 0;
    if (!same && !(whole ? is_earlier_answer(run, &self->current, line, fresh)
                         : starts_like_answer(line, fresh)))
        return !run->why.status && refuse(run, self->current.index + 1,
                                          "this answer belongs to other input or other options");
    if (!whole && !same)
        sink_take_back(run->out->sink, length);
    if (!whole)
        complete_line(self, same ? length : 0);
    if (solvable && freedom(&self->current) > self->freedom_seen)
        self->freedom_seen = freedom(&self->current);
    return true;
}

static bool match_lines(resumption *self, intake *from, FILE *lines)
{
    session *run = self->run;
    char *line = NULL;
    size_t capacity = 0;
    bool good = true, ended = false;
    for (ssize_t length; good && !ended && (length = getline(&line, &capacity, lines)) > 0;) {
        ended = line[length - 1] != '\n';
        if (!intake_next(from, &self->current))
            good = !from->why->status &&
                   refuse(run, from->count + 1, "there are more answers than systems");
        else if (ended || freedom(&self->current) > self->freedom_seen ||
                 !recognise(&self->quick, line, &self->current.system))
            good = answers_the_same(self, line, (size_t)length);
        progress_show("answers kept", from->count, 0);
    }
    free(line);
    if (good && !feof(lines))
        return fail(&run->why, OUTCOME_STOPPED, "%s: %s", run->out->sink->name, strerror(errno));
    return good;
}

bool skip_answered(session *run, intake *from)
{
    sink *file = run->out->sink;
    FILE *lines = fopen(file->name, "r");
    if (!lines)
        return fail(&run->why, OUTCOME_BAD, "%s: %s", file->name, strerror(errno));
    lseek(file->fd, 0, SEEK_END);
    resumption self = {.run = run, .local.run = run};
    bool good = match_lines(&self, from, lines);
    fclose(lines);
    answerer_release(&self.local);
    recogniser_release(&self.quick);
    job_release(&self.current);
    text_release(&self.fresh);
    return good;
}
