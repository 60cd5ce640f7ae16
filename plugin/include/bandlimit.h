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
    BL_INTERNAL_ERROR
} bl_status;

/* The texts that a result can hold besides its code. */
typedef enum bl_text {
    BL_TEXT_DIAGNOSTICS, /* errors and warnings as glslc prints them */
    BL_TEXT_REPORT,      /* with -fbandlimit-report: what each source line got, and why */
    BL_TEXT_REFLECTION,  /* with --reflect: the interface as JSON */
    BL_TEXT_SITES        /* with -fbandlimit-sites: the values that a plan can name, as JSON */
} bl_text;

/* The first compile pays for glslang's set-up: keep the compiler to stay warm. */
BL_API bl_compiler *bl_compiler_create(void);
BL_API void bl_compiler_destroy(bl_compiler *compiler);

BL_API bl_options *bl_options_create(void);
BL_API void bl_options_destroy(bl_options *options);

/* Applies one flag as blslc spells it, such as "-O", "-DBUMPS", "-Iinclude" or "--emit=msl". */
BL_API bl_status bl_options_set(bl_options *options, const char *flag);

/* Gives the contents of a plan file, which are copied. `name` appears in diagnostics. */
BL_API bl_status bl_options_set_plan(bl_options *options, const char *name, const char *json,
                                     size_t size);

/* Why the last call on these options failed. Valid until the next one. */
BL_API const char *bl_options_error(const bl_options *options);

/* Compiles `size` bytes of GLSL, HLSL or SPIR-V. `name` picks the stage by its extension and
 * anchors relative includes. Returns NULL only when out of memory. */
BL_API bl_result *bl_compile(bl_compiler *compiler, const bl_options *options, const char *name,
                             const void *source, size_t size);

/* What these return lives until bl_result_destroy. */
BL_API bl_status bl_result_status(const bl_result *result);
BL_API const void *bl_result_code(const bl_result *result, size_t *size);
BL_API const char *bl_result_text(const bl_result *result, bl_text which);
/* The files that were included; NULL past the last. */
BL_API const char *bl_result_dependency(const bl_result *result, size_t index);
BL_API void bl_result_destroy(bl_result *result);

#ifdef __cplusplus
}
#endif

#endif
