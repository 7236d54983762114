#include "tools/program/sink.h"

#include "tools/program/faults.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40 };

static sink *_Atomic open_sinks;
static _Atomic uint64_t bytes_written;

/* The first `length` bytes of `head`, then `tail`. */
static char *joined(const char *head, size_t length, const char *tail)
{
    size_t tail_size = strlen(tail) + 1;
    char *path = must_allocate(length + tail_size, 1);
    memcpy(path, head, length);
    memcpy(path + length, tail, tail_size);
    return path;
}

static char *beside(const char *path, const char *name)
{
    const char *slash = strrchr(path, '/');
    return joined(path, slash && *name != '/' ? (size_t)(slash + 1 - path) : 0, name);
}

static char *partial_name(const char *target)
{
    return joined(target, strlen(target), ".partial");
}

static bool names_a_descriptor(const char *path)
{
    return !strncmp(path, "/dev/fd/", 8) || (!strncmp(path, "/proc/", 6) && strstr(path, "/fd/"));
}

/* Unlike realpath, this follows a link to a file that does not exist yet. */
static char *follow_links(const char *start)
{
    char *path = must_have(strdup(start)), link[PATH_MAX];
    for (int hops = 0; hops < MAX_LINKS && !names_a_descriptor(path); hops++) {
        ssize_t length = readlink(path, link, sizeof link - 1);
        if (length < 0)
            break;
        link[length] = '\0';
        char *next = beside(path, link);
        free(path);
        path = next;
    }
    return path;
}

static void enlist(sink *out, const char *name)
{
    *out = (sink){.fd = -1, .name = name, .next = open_sinks};
    open_sinks = out;
}

static bool refuse(sink *out, failure *why)
{
    out->error = errno;
    return sink_good(out, why);
}

/* Standard output or error, if it is this very file; or else -1. */
static int standard_descriptor(const struct stat *file)
{
    struct stat open;
    for (int fd = STDOUT_FILENO; fd <= STDERR_FILENO; fd++)
        if (!fstat(fd, &open) && open.st_dev == file->st_dev && open.st_ino == file->st_ino)
            return fd;
    return -1;
}

/* `old` is the file to be replaced, whose owner and permissions carry over, or NULL. */
static int open_draft(sink *out, const struct stat *old)
{
    if (old && access(out->target, W_OK))
        return -1;
    char *draft = beside(out->target, ".dioph-XXXXXX");
    int fd = mkstemp(draft);
    if (fd < 0) {
        free(draft);
        return -1;
    }
    out->draft = draft;
    mode_t mask = umask(0);
    umask(mask);
    mode_t mode = old ? old->st_mode & 0777 : 0666 & ~mask;
    if (old && fchown(fd, old->st_uid, old->st_gid) && fchown(fd, (uid_t)-1, old->st_gid))
        mode &= ~(mode_t)S_IRWXG; /* those rights were another group's */
    fchmod(fd, mode);
    return fd;
}

static int open_path(sink *out, const char *path)
{
    struct stat old;
    bool exists = !stat(path, &old);
    if (!exists && errno != ENOENT)
        return -1;
    int standard = exists ? standard_descriptor(&old) : -1;
    if (standard >= 0)
        return dup(standard);
    out->target = follow_links(path);
    if (names_a_descriptor(out->target) || (exists && !S_ISREG(old.st_mode)))
        return open(path, O_WRONLY | O_APPEND);
    return open_draft(out, exists ? &old : NULL);
}

bool sink_open(sink *out, const char *path, failure *why)
{
    /* A minimal /dev may lack that link, and a file must not be made in its place. */
    bool standard = !path || !strcmp(path, "-") || !strcmp(path, "/dev/stdout");
    enlist(out, standard ? "standard output" : path);
    out->fd = standard ? dup(STDOUT_FILENO) : open_path(out, path);
    if (out->fd < 0)
        return refuse(out, why);
    out->terminal = isatty(out->fd);
    return true;
}

bool sink_reopen(sink *out, const char *path, failure *why)
{
    enlist(out, path);
    out->resumed = true;
    struct stat file;
    if (!strcmp(path, "-") || (!stat(path, &file) && !S_ISREG(file.st_mode)))
        return fail(why, OUTCOME_BAD, "%s: --resume needs a regular file", path);
    out->target = follow_links(path);
    char *partial = partial_name(out->target);
    if (access(partial, F_OK))
        free(partial);
    else
        out->name = out->draft = partial;
    out->fd = open(out->name, O_RDWR | O_APPEND | O_CREAT, 0666);
    if (out->fd < 0)
        return refuse(out, why);
    if (flock(out->fd, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK)
        return fail(why, OUTCOME_STOPPED, "%s: another run is writing it", out->name);
    return true;
}

/* Takes an unfinished answer off the end of a regular file that nobody has added to. */
static void cut_back(sink *out)
{
    struct stat file;
    if (!out->unsealed || fstat(out->fd, &file) || !S_ISREG(file.st_mode))
        return;
    off_t end = file.st_size - (off_t)out->unsealed;
    if (lseek(out->fd, 0, SEEK_CUR) == file.st_size && !ftruncate(out->fd, end))
        lseek(out->fd, end, SEEK_SET);
    out->unsealed = 0;
}

void sink_write(sink *out, const char *bytes, size_t size, bool sealed)
{
    if (out->terminal && size)
        progress_clear();
    while (size && !out->error) {
        ssize_t count = write(out->fd, bytes, size);
        if (count >= 0) {
            bytes += count;
            size -= (size_t)count;
            out->written += (uint64_t)count;
            out->unsealed += (uint64_t)count;
            bytes_written += (uint64_t)count;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = out->fd, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            out->error = errno;
            cut_back(out);
        }
    }
    if (sealed && !out->error)
        out->unsealed = 0;
}

void sink_take_back(sink *out, size_t size)
{
    off_t end = lseek(out->fd, -(off_t)size, SEEK_END);
    if (end < 0 || ftruncate(out->fd, end))
        out->error = errno;
}

bool sink_good(const sink *out, failure *why)
{
    return !out->error ||
           fail(why, OUTCOME_STOPPED, "cannot write %s: %s", out->name, strerror(out->error));
}

static bool rename_draft(sink *out, const char *path)
{
    /* EINVAL: a file system that has nothing to synchronise. */
    if ((fsync(out->fd) && errno != EINVAL) || rename(out->draft, path))
        return false;
    char *draft = out->draft;
    out->draft = NULL;
    free(draft);
    return true;
}

bool sink_commit(sink *out, failure *why)
{
    if (!sink_good(out, why))
        return false;
    if (out->draft && !rename_draft(out, out->target))
        return refuse(out, why);
    int fd = out->fd;
    out->fd = -1;
    return !close(fd) || errno == EINTR || refuse(out, why);
}

void sink_keep_partial(sink *out)
{
    if (!out->draft || out->resumed || out->error || out->written == out->unsealed)
        return;
    cut_back(out);
    char *partial = partial_name(out->target);
    if (rename_draft(out, partial))
        note("the answers so far are in %s; add --resume to go on from there", partial);
    free(partial);
}

static void abandon(sink *out)
{
    if (out->draft && !out->resumed)
        unlink(out->draft);
    else
        cut_back(out);
}

void sink_discard(sink *out)
{
    abandon(out);
    sink *_Atomic *link = &open_sinks;
    while (*link != out)
        link = &(*link)->next;
    *link = out->next;
    if (out->fd >= 0)
        close(out->fd);
    free(out->draft);
    free(out->target);
}

void sinks_abandon(void)
{
    for (sink *out = open_sinks; out; out = out->next)
        abandon(out);
}

uint64_t sinks_bytes_written(void)
{
    return bytes_written;
}
