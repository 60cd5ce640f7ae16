/* Linked into sanitized builds of bandlimit. Graphics drivers keep a few blocks in their globals,
 * which would look leaked once the driver was unloaded; so nothing is ever unloaded. */
#include <dlfcn.h>

__attribute__((visibility("default"))) int dlclose(void *handle) {
    (void)handle;
    return 0;
}

/* lavapipe 22.3 leaks the variants that it compiles of a shader with uniforms in a loop. A Vulkan
 * object that we fail to destroy is still caught, by the validation layer. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier): the sanitizer looks for this name */
__attribute__((visibility("default"))) const char *__lsan_default_suppressions(void) {
    return "leak:libvulkan_lvp\nleak:libLLVM\n";
}

/* NOLINTNEXTLINE(bugprone-reserved-identifier) */
__attribute__((visibility("default"))) const char *__lsan_default_options(void) {
    return "print_suppressions=0";
}
