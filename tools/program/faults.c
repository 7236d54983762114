#include "tools/program/faults.h"

#include "tools/program/output.h"

#include <errno.h>
#include <fcntl.h>
#include <gmp.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

enum { GRACE_SECONDS = 2 };

volatile sig_atomic_t stop_signal;

static dioph_context *const *_Atomic cancelled_contexts;
static atomic_size_t cancelled_count;
static atomic_bool finished;

/* Safe in a signal handler. */
static _Noreturn void end_now(const char *cause)
{
    sinks_abandon();
    const char *parts[] = {progress_wanted() ? "\r\033[K" : "", "dioph: ", cause, "\n"};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        if (write(STDERR_FILENO, parts[i], strlen(parts[i])) < 0)
            break;
    _exit(OUTCOME_STOPPED);
}

static void cancel_contexts(void)
{
    for (size_t i = 0; i < cancelled_count; i++)
        dioph_cancel(cancelled_contexts[i]);
}

static void on_signal(int number)
{
    static _Atomic uint64_t written_before;
    if (stop_signal && number != SIGALRM)
        return;
    if (stop_signal && written_before == sinks_bytes_written())
        end_now(stop_cause());
    int saved_errno = errno;
    if (!stop_signal)
        stop_signal = number;
    written_before = sinks_bytes_written();
    cancel_contexts();
    alarm(GRACE_SECONDS);
    errno = saved_errno;
}

static void on_early_exit(void)
{
    if (!finished)
        end_now("stopped by the system; if it lacks memory or threads, try --threads 1");
}

static void *gmp_allocate(size_t size)
{
    return must_have(malloc(size));
}

static void *gmp_reallocate(void *block, size_t old_size, size_t size)
{
    (void)old_size;
    return must_have(realloc(block, size));
}

/* A signal that the parent ignores (nohup, a background job) stays ignored. */
static void catch_signal(int number)
{
    struct sigaction action = {.sa_handler = on_signal}, inherited;
    sigfillset(&action.sa_mask);
    if (number == SIGALRM || sigaction(number, NULL, &inherited) || inherited.sa_handler != SIG_IGN)
        sigaction(number, &action, NULL);
}

/* Otherwise the output file could become descriptor 2, and receive the messages. */
static void occupy_closed_descriptors(void)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", O_RDONLY) < 0)
            return;
}

void faults_install(void)
{
    occupy_closed_descriptors();
    mp_set_memory_functions(gmp_allocate, gmp_reallocate, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    static const int stops[] = {SIGINT, SIGTERM, SIGHUP, SIGXCPU, SIGALRM};
    for (size_t i = 0; i < sizeof stops / sizeof *stops; i++)
        catch_signal(stops[i]);
    atexit(on_early_exit);
}

void faults_finish(void)
{
    finished = true;
    alarm(0);
}

void faults_start_clock(double seconds)
{
    if (seconds <= 0 || seconds > 1e9)
        return;
    int64_t microseconds = (int64_t)(seconds * 1e6) + 1;
    struct itimerval timer = {.it_value = {microseconds / 1000000, microseconds % 1000000}};
    setitimer(ITIMER_REAL, &timer, NULL);
}

void faults_cancel_on_stop(dioph_context *const *contexts, size_t count)
{
    cancelled_count = 0;
    cancelled_contexts = contexts;
    cancelled_count = count;
    if (stop_signal)
        cancel_contexts();
}

const char *stop_cause(void)
{
    if (stop_signal == SIGXCPU)
        return "the CPU time limit was reached";
    return stop_signal == SIGALRM ? "the time limit was reached" : "interrupted";
}

bool may_go_on(failure *why)
{
    return !stop_signal || fail(why, OUTCOME_STOPPED, "%s", stop_cause());
}

void out_of_memory(void)
{
    static atomic_flag ending = ATOMIC_FLAG_INIT;
    while (atomic_flag_test_and_set(&ending))
        pause(); /* another thread is already ending the process */
    output_rescue();
    end_now("out of memory; see --memory-limit");
}

void *must_have(void *allocated)
{
    if (!allocated)
        out_of_memory();
    return allocated;
}

void *must_allocate(size_t count, size_t size)
{
    return must_have(calloc(count ? count : 1, size));
}
