#include "tools/program/machine.h"

#include <sched.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

enum { MEGABYTE = 1 << 20, PATH_SIZE = 1024 };

/* glibc reserves a stack and a 64 MB arena for each thread; most room is left for the work. */
enum { ADDRESS_SPACE_PER_THREAD = 256 * MEGABYTE };

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define HAS_SHADOW_MEMORY
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define HAS_SHADOW_MEMORY
#endif
#endif

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Zero stands for no limit. */
static uint64_t tighter(uint64_t a, uint64_t b)
{
    return !a || (b && b < a) ? b : a;
}

/* Field 0 or 1 of a one-line file; zero for "max", a negative number or no such file. */
static uint64_t read_number(const char *folder, const char *name, int field)
{
    char path[2 * PATH_SIZE], words[2][32] = {"", ""};
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "r");
    if (!file)
        return 0;
    int fields = fscanf(file, "%31s %31s", words[0], words[1]);
    fclose(file);
    return fields > field && words[field][0] != '-' ? strtoull(words[field], NULL, 10) : 0;
}

static uint64_t cores_of_group(const char *folder, bool unified)
{
    uint64_t quota = read_number(folder, unified ? "cpu.max" : "cpu.cfs_quota_us", 0);
    if (!quota)
        return 0;
    uint64_t period = read_number(folder, unified ? "cpu.max" : "cpu.cfs_period_us", unified);
    return period ? (quota + period - 1) / period : 0;
}

static uint64_t memory_of_group(const char *folder, bool unified)
{
    return read_number(folder, unified ? "memory.max" : "memory.limit_in_bytes", 0);
}

static bool lists(const char *controllers, const char *controller)
{
    char padded[PATH_SIZE + 2], wanted[32];
    snprintf(padded, sizeof padded, ",%s,", controllers);
    snprintf(wanted, sizeof wanted, ",%s,", controller);
    return strstr(padded, wanted);
}

/* The tightest limit on the process's control group and its ancestors, in either cgroup version. */
static uint64_t group_limit(const char *controller, uint64_t (*limit_of)(const char *, bool))
{
    FILE *groups = fopen("/proc/self/cgroup", "r");
    if (!groups)
        return 0;
    uint64_t limit = 0;
    char line[PATH_SIZE], folder[PATH_SIZE + 64];
    while (fgets(line, sizeof line, groups)) {
        line[strcspn(line, "\n")] = '\0';
        char *controllers = strchr(line, ':');
        char *path = controllers ? strchr(++controllers, ':') : NULL;
        if (!path)
            continue;
        *path++ = '\0';
        bool unified = !*controllers;
        if (!unified && !lists(controllers, controller))
            continue;
        for (char *end = path + strlen(path); end; end = strrchr(path, '/')) {
            *end = '\0';
            snprintf(folder, sizeof folder, "/sys/fs/cgroup/%s%s", unified ? "" : controller, path);
            limit = tighter(limit, limit_of(folder, unified));
        }
    }
    fclose(groups);
    return limit;
}

size_t usable_cores(void)
{
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    uint64_t cores = online > 0 ? (uint64_t)online : 1;
#ifdef CPU_COUNT
    /* OpenMP binds the first thread to one place before main when these are set. */
    cpu_set_t allowed;
    if (!getenv("OMP_PROC_BIND") && !getenv("OMP_PLACES") &&
        !sched_getaffinity(0, sizeof allowed, &allowed))
        cores = (uint64_t)CPU_COUNT(&allowed);
#endif
    struct rlimit space;
    if (!getrlimit(RLIMIT_AS, &space) && space.rlim_cur != RLIM_INFINITY)
        cores = tighter(cores, 1 + space.rlim_cur / ADDRESS_SPACE_PER_THREAD);
    return tighter(cores, group_limit("cpu", cores_of_group));
}

size_t usable_memory(void)
{
    long pages = sysconf(_SC_PHYS_PAGES), page = sysconf(_SC_PAGESIZE);
    uint64_t physical = pages > 0 && page > 0 ? (uint64_t)pages * (uint64_t)page : SIZE_MAX;
    return tighter(physical, group_limit("memory", memory_of_group));
}

void limit_memory(size_t bytes, size_t threads)
{
#ifdef HAS_SHADOW_MEMORY
    (void)bytes, (void)threads;
#else
    /* Stacks count against the limit in full, though little of them is ever touched. */
    struct rlimit stack, data;
    if (getrlimit(RLIMIT_STACK, &stack) || getrlimit(RLIMIT_DATA, &data))
        return;
    rlim_t each = stack.rlim_cur == RLIM_INFINITY ? (rlim_t)8 * MEGABYTE : stack.rlim_cur;
    rlim_t total = bytes + (threads - 1) * each;
    if (total >= bytes && total < data.rlim_cur) {
        data.rlim_cur = total;
        setrlimit(RLIMIT_DATA, &data);
    }
#endif
}
