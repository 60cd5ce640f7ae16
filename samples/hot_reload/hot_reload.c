/* Hot reload through the library: hot_reload SHADER [FLAG...]
 *
 * Each frame, the loop looks at the files that the last compile read. If one has changed, it
 * compiles again with the warm compiler, and swaps the new code in only if that succeeded. */
#include <bandlimit.h>

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>

#ifdef _WIN32
#include <windows.h>
#define NANOSECONDS(status) 0
#elif defined(__APPLE__)
#define NANOSECONDS(status) (status).st_ctimespec.tv_nsec
#else
#define NANOSECONDS(status) (status).st_ctim.tv_nsec
#endif

typedef struct shader {
    const char *path;
    bl_result *latest; /* the last compile, which knows the files to watch */
    bl_result *in_use; /* the last that succeeded; may be the same */
    uint64_t stamp;
} shader;

/* Looks a file up by name, so that an editor may save by rename. */
static uint64_t add_stamp(uint64_t stamp, const char *path) {
    struct stat s;
    if (stat(path, &s) != 0) return 31 * stamp;
    return 31 * stamp + s.st_ino + (uint64_t)s.st_size + 1000000000 * (uint64_t)s.st_mtime +
           (uint64_t)NANOSECONDS(s);
}

static uint64_t stamp_files(const shader *s) {
    uint64_t stamp = add_stamp(1, s->path);
    const char *path = NULL;
    for (size_t i = 0; (path = bl_result_dependency(s->latest, i)); i++)
        stamp = add_stamp(stamp, path);
    for (size_t i = 0; (path = bl_result_missing_file(s->latest, i)); i++)
        stamp = add_stamp(stamp, path);
    return stamp;
}

static bl_result *compile_file(bl_compiler *compiler, const bl_options *options, const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file) return NULL;
    long size = fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    char *source = size >= 0 && fseek(file, 0, SEEK_SET) == 0 ? malloc((size_t)size + 1) : NULL;
    bl_result *result = NULL;
    if (source)
        result = bl_compile(compiler, options, path, source, fread(source, 1, (size_t)size, file));
    free(source);
    fclose(file);
    return result;
}

static void reload(shader *s, bl_compiler *compiler, const bl_options *options) {
    if (s->latest != s->in_use) bl_result_destroy(s->latest);
    s->latest = compile_file(compiler, options, s->path);
    if (!s->latest) perror(s->path);
    fputs(bl_result_text(s->latest, BL_TEXT_DIAGNOSTICS), stderr);
    size_t size = 0;
    if (bl_result_code(s->latest, &size)) {
        /* An engine would make its new pipeline here, and retire the old one. */
        bl_result_destroy(s->in_use);
        s->in_use = s->latest;
        printf("loaded %zu bytes\n", size);
    } else {
        puts("kept the last good shader");
    }
    fflush(stdout);
}

static void draw_frame(void) {
#ifdef _WIN32
    Sleep(16);
#else
    nanosleep(&(struct timespec){.tv_nsec = 16000000}, NULL);
#endif
}

int main(int argc, char **argv) {
    if (argc < 2) return fputs("usage: hot_reload SHADER [FLAG...]\n", stderr), EXIT_FAILURE;
    bl_compiler *compiler = bl_compiler_create();
    bl_options *options = bl_options_create();
    if (!compiler || !options) return EXIT_FAILURE;
    for (int i = 2; i < argc; i++)
        if (bl_options_set(options, argv[i]) != BL_OK)
            return fprintf(stderr, "%s\n", bl_options_error(options)), EXIT_FAILURE;

    for (shader s = {.path = argv[1]};;) {
        /* The stamp is from before the compile, so a save during it is seen in the next frame. */
        uint64_t stamp = stamp_files(&s);
        if (stamp != s.stamp) reload(&s, compiler, options);
        s.stamp = stamp;
        draw_frame();
    }
}
