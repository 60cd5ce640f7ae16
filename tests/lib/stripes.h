/* Compiles stripes.frag through the public header, serving its include from memory. */
#ifndef TESTS_LIB_STRIPES_H
#define TESTS_LIB_STRIPES_H

#include <bandlimit.h>
#include <stdio.h>
#include <string.h>

/* `user` is the text of the one file that exists. */
static const void *read_scale(void *user, const char *path, size_t *size) {
    *size = strlen((const char *)user);
    return strcmp(path, "pack/scale.glsl") == 0 ? user : NULL;
}

static bl_options *options_with_scale(const char *scale) {
    bl_options *options = bl_options_create();
    bl_options_set(options, "-Ipack");
    bl_options_set_reader(options, read_scale, NULL, (void *)scale);
    return options;
}

static bl_result *compile_stripes(bl_compiler *compiler, const bl_options *options) {
    char source[1024];
    FILE *file = fopen(SOURCE_DIR "/tests/lib/stripes.frag", "rb");
    size_t size = file ? fread(source, 1, sizeof source, file) : 0;
    if (file) fclose(file);
    return bl_compile(compiler, options, "game/stripes.frag", source, size);
}

#endif
