/* The one thing that JavaScript cannot pass to the public API by itself: a function pointer. */
#include <bandlimit.h>
#include <emscripten.h>
#include <stdlib.h>

/* Returns bytes from malloc, or NULL if there is no such file. */
EM_IMPORT(read_from_host) const void *read_from_host(void *user, const char *path, size_t *size);

static void release(void *user, const void *bytes) {
    (void)user;
    free((void *)bytes);
}

void bl_web_use_host_reader(bl_options *options) {
    bl_options_set_reader(options, read_from_host, release, NULL);
}
