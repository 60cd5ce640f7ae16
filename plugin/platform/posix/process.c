#include "platform/process.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static volatile sig_atomic_t interrupted;

bool bl_start_program(int *argc, char ***argv) {
    (void)argv;
    signal(SIGXFSZ, SIG_IGN);
    return *argc > 0;
}

bool bl_uses_windows_quoting(void) {
    return false;
}

char *bl_environment_variable(const char *name) {
    const char *value = getenv(name);
    return value ? strdup(value) : NULL;
}

bool bl_set_environment_variable(const char *name, const char *value) {
    return (value ? setenv(name, value, 1) : unsetenv(name)) == 0;
}

char *bl_cache_folder(void) {
    const char *chosen = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    if (chosen && *chosen) return strdup(chosen);
    size_t size = home ? strlen(home) + sizeof "/.cache" : 0;
    char *folder = home && *home ? malloc(size) : NULL;
    if (folder) snprintf(folder, size, "%s/.cache", home);
    return folder;
}

bool bl_is_terminal(FILE *stream) {
    return isatty(fileno(stream));
}

static double seconds_by(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double bl_seconds(void) {
    return seconds_by(CLOCK_MONOTONIC);
}

double bl_cpu_seconds(void) {
    return seconds_by(CLOCK_PROCESS_CPUTIME_ID);
}

void bl_sleep(unsigned milliseconds) {
    struct timespec time = {.tv_sec = (time_t)(milliseconds / 1000),
                            .tv_nsec = (long)(milliseconds % 1000) * 1000000};
    nanosleep(&time, NULL);
}

static void note_interrupt(int signal_number) {
    (void)signal_number;
    interrupted = 1;
}

void bl_catch_interrupts(void) {
    struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = (int)SA_RESETHAND};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

bool bl_is_interrupted(void) {
    return interrupted;
}
