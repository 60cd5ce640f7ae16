#include "platform/native_code.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <ucontext.h>
#include <unistd.h>

extern char **environ;

enum { STACK_BYTES = 1 << 18 };

char *bl_make_temporary_folder(void) {
    static const char name[] = "/bandlimit-XXXXXX";
    const char *parent = getenv("TMPDIR");
    if (!parent) parent = "/tmp";
    size_t size = strlen(parent) + sizeof name;
    char *path = malloc(size);
    if (path && snprintf(path, size, "%s%s", parent, name) > 0 && mkdtemp(path)) return path;
    free(path);
    return NULL;
}

static bool ends_well(pid_t child) {
    int status = 0;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

bl_run_outcome bl_run_program(char *const *words, const char *log_path) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, log_path, O_WRONLY | O_CREAT, 0600);
    pid_t child = 0;
    int fault = posix_spawnp(&child, words[0], &actions, NULL, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    return fault ? BL_CANNOT_RUN : ends_well(child) ? BL_RAN : BL_RAN_AND_FAILED;
}

void *bl_load_library(const char *path, const char **reason) {
    void *library = dlopen(path, RTLD_NOW);
    *reason = library ? NULL : dlerror();
    return library;
}

void *bl_find_symbol(void *library, const char *name) {
    return dlsym(library, name);
}

void bl_unload_library(void *library) {
    dlclose(library);
}

bool bl_run_apart(void (*work)(void *context, void *bytes), void *context, void *result,
                  size_t size, unsigned seconds) {
    int zeros = open("/dev/zero", O_RDWR);
    if (zeros < 0) return false;
    void *shared = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, zeros, 0);
    close(zeros);
    if (shared == MAP_FAILED) return false;
    pid_t child = fork();
    if (child == 0) {
        alarm(seconds);
        work(context, shared);
        _exit(0);
    }
    bool done = ends_well(child);
    if (done) memcpy(result, shared, size);
    munmap(shared, size);
    return done;
}

struct bl_coroutine {
    ucontext_t own, caller;
    void (*body)(void *context);
    void *context;
    char stack[STACK_BYTES];
};

/* makecontext passes no pointers. */
static bl_coroutine *resumed;

static void begin(void) {
    resumed->body(resumed->context);
}

static void prepare(bl_coroutine *coroutine) {
    getcontext(&coroutine->own);
    coroutine->own.uc_stack = (stack_t){.ss_sp = coroutine->stack, .ss_size = STACK_BYTES};
    makecontext(&coroutine->own, begin, 0);
}

bl_coroutine *bl_coroutine_create(void (*body)(void *context), void *context) {
    bl_coroutine *coroutine = calloc(1, sizeof *coroutine);
    if (!coroutine) return NULL;
    coroutine->body = body;
    coroutine->context = context;
    prepare(coroutine);
    return coroutine;
}

void bl_resume(bl_coroutine *coroutine) {
    resumed = coroutine;
    swapcontext(&coroutine->caller, &coroutine->own);
}

void bl_yield(bl_coroutine *coroutine) {
    swapcontext(&coroutine->own, &coroutine->caller);
}
