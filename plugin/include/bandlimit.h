/* Bandlimit: GLSL or SPIR-V in, band-limited SPIR-V, GLSL, ESSL, HLSL or MSL out.
 *
 * The library keeps no global state, never prints and never exits. A compiler may serve several
 * threads at once, and so may options that nobody is changing. Strings are UTF-8. */
#ifndef BANDLIMIT_H
#define BANDLIMIT_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define BL_API __attribute__((visibility("default")))
#else
#define BL_API
#endif

typedef struct bl_compiler bl_compiler;
typedef struct bl_options bl_options;
typedef struct bl_result bl_result;

typedef enum bl_status {
    BL_OK,
    BL_BAD_OPTION,
    BL_BAD_INPUT,
    BL_OUT_OF_MEMORY,
    BL_INTERNAL_ERROR,
    BL_UNKNOWN_STAGE /* neither a flag, the name nor the source says which stage it is */
} bl_status;

/* The texts that a result can hold besides its code. */
typedef enum bl_text {
    BL_TEXT_DIAGNOSTICS,      /* errors and warnings as glslc prints them */
    BL_TEXT_REPORT,           /* with -fbandlimit-report: what each source line got, and why */
    BL_TEXT_REFLECTION,       /* with --reflect: the interface as JSON */
    BL_TEXT_SITES,            /* with -fbandlimit-sites: the values that a plan can name, as JSON */
    BL_TEXT_DIAGNOSTICS_JSON, /* the diagnostics, summary and report, as one line of JSON */
    BL_TEXT_SUMMARY /* with -fbandlimit-summary, if the shader changed: one line, not ended */
} bl_text;

typedef enum bl_topic {
    BL_TOPIC_VERSION, /* of Bandlimit and of the tools inside it */
    BL_TOPIC_FLAGS,   /* every flag that bl_options_parse takes, with its help */
    BL_TOPIC_LIMITS   /* the names that -flimit takes, with their defaults */
} bl_topic;

/* Writes a text as snprintf would, and returns its full length. */
BL_API size_t bl_describe(bl_topic topic, char *text, size_t size);

/* The first compile pays for glslang's set-up: keep the compiler to stay warm. */
BL_API bl_compiler *bl_compiler_create(void);
BL_API void bl_compiler_destroy(bl_compiler *compiler);

BL_API bl_options *bl_options_create(void);
BL_API void bl_options_destroy(bl_options *options);

/* Applies one flag as blslc spells it, such as "-O", "-DBUMPS", "-Iinclude" or "--emit=msl". */
BL_API bl_status bl_options_set(bl_options *options, const char *flag);

/* Applies the flag that starts at words[0], which may take the next words as its arguments, as in
 * "-I dir" or "-fubo-binding-base frag 4". Sets *used to the number of words that it took. */
BL_API bl_status bl_options_parse(bl_options *options, const char *const *words, size_t count,
                                  size_t *used);

/* Serves #include from somewhere other than the file system. The library works out each path to
 * try from the including file's name and the -I folders, and `read` returns that file's bytes and
 * sets *size, or returns NULL if there is none. The library copies the bytes and then calls
 * `release`, unless it is NULL. Both are called on the thread that called bl_compile. */
typedef const void *bl_read_callback(void *user, const char *path, size_t *size);
typedef void bl_release_callback(void *user, const void *bytes);
BL_API void bl_options_set_reader(bl_options *options, bl_read_callback *read,
                                  bl_release_callback *release, void *user);

/* Gives the contents of a plan file, which are copied. `name` appears in diagnostics. */
BL_API bl_status bl_options_set_plan(bl_options *options, const char *name, const char *json,
                                     size_t size);

/* Why the last call on these options failed; after a success, a warning or "". Valid until the
 * next call. */
BL_API const char *bl_options_error(const bl_options *options);

/* Compiles `size` bytes of GLSL, HLSL or SPIR-V. `name` picks the stage by its extension and
 * anchors relative includes. Returns NULL only when out of memory. */
BL_API bl_result *bl_compile(bl_compiler *compiler, const bl_options *options, const char *name,
                             const void *source, size_t size);

/* What these return lives until bl_result_destroy. Code is NULL after a failure; otherwise it is
 * aligned for SPIR-V and followed by a zero byte. A text that was not asked for is "". */
BL_API bl_status bl_result_status(const bl_result *result);
BL_API const void *bl_result_code(const bl_result *result, size_t *size);
BL_API const char *bl_result_text(const bl_result *result, bl_text which);
BL_API size_t bl_result_error_count(const bl_result *result);
BL_API size_t bl_result_warning_count(const bl_result *result);
/* The files that were read, even by a compile that failed; NULL past the last. */
BL_API const char *bl_result_dependency(const bl_result *result, size_t index);
/* The paths that were tried and held no file: if one appears, the result is out of date. */
BL_API const char *bl_result_missing_file(const bl_result *result, size_t index);
BL_API void bl_result_destroy(bl_result *result);

#ifdef __cplusplus
}
#endif

#endif
