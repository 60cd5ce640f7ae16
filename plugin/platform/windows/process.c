#include "platform/process.h"

#include "platform/paths.h"
#include "platform/windows/wide.h"

#include <fcntl.h>
#include <io.h>
#include <shellapi.h>
#include <stdlib.h>
#include <string.h>

static volatile LONG interrupted;
static UINT earlier_code_page;

static void restore_console(void) {
    fflush(NULL);
    SetConsoleOutputCP(earlier_code_page);
}

/* The console outlives the program, so it gets its code page back. */
static void prepare_streams(void) {
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
    _setmode(_fileno(stderr), _O_BINARY);
    bool has_console = bl_is_terminal(stdout) || bl_is_terminal(stderr);
    earlier_code_page = GetConsoleOutputCP();
    if (has_console && SetConsoleOutputCP(CP_UTF8)) atexit(restore_console);
}

/* main's own arguments are in the ANSI code page, which lacks most letters. */
bool bl_start_program(int *argc, char ***argv) {
    prepare_streams();
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), argc);
    char **narrow = wide && *argc > 0 ? calloc((size_t)*argc + 1, sizeof *narrow) : NULL;
    bool ok = narrow != NULL;
    for (int i = 0; ok && i < *argc; i++) ok = (narrow[i] = bl_narrow(wide[i])) != NULL;
    LocalFree(wide);
    if (ok && bl_has_extension(narrow[0], ".exe")) *strrchr(narrow[0], '.') = '\0';
    *argv = narrow;
    return ok;
}

bool bl_uses_windows_quoting(void) {
    return true;
}

char *bl_environment_variable(const char *name) {
    wchar_t *wide = bl_widen(name);
    const wchar_t *value = wide ? _wgetenv(wide) : NULL;
    free(wide);
    return value ? bl_narrow(value) : NULL;
}

bool bl_set_environment_variable(const char *name, const char *value) {
    wchar_t *wide_name = bl_widen(name), *wide_value = bl_widen(value ? value : "");
    bool done = wide_name && wide_value && _wputenv_s(wide_name, wide_value) == 0;
    free(wide_value);
    free(wide_name);
    return done;
}

char *bl_cache_folder(void) {
    char *chosen = bl_environment_variable("XDG_CACHE_HOME");
    return chosen ? chosen : bl_environment_variable("LOCALAPPDATA");
}

bool bl_is_terminal(FILE *stream) {
    DWORD mode = 0;
    return GetConsoleMode((HANDLE)_get_osfhandle(_fileno(stream)), &mode);
}

double bl_seconds(void) {
    LARGE_INTEGER now, rate;
    QueryPerformanceCounter(&now);
    QueryPerformanceFrequency(&rate);
    return (double)now.QuadPart / (double)rate.QuadPart;
}

static double seconds_in(FILETIME time) {
    return 1e-7 * (4294967296.0 * time.dwHighDateTime + time.dwLowDateTime);
}

double bl_cpu_seconds(void) {
    FILETIME created, exited, kernel, user;
    if (!GetProcessTimes(GetCurrentProcess(), &created, &exited, &kernel, &user)) return 0;
    return seconds_in(kernel) + seconds_in(user);
}

void bl_sleep(unsigned milliseconds) {
    Sleep(milliseconds);
}

static BOOL WINAPI note_interrupt(DWORD event) {
    bool is_first = !InterlockedExchange(&interrupted, 1);
    return is_first && (event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT);
}

void bl_catch_interrupts(void) {
    SetConsoleCtrlHandler(note_interrupt, TRUE);
}

bool bl_is_interrupted(void) {
    return interrupted;
}
