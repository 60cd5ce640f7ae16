/* Linked into sanitized builds of bandlimit. Graphics drivers keep a few blocks in their globals,
 * which would look leaked once the driver was unloaded; so nothing is ever unloaded. */
#include <dlfcn.h>

__attribute__((visibility("default"))) int dlclose(void *handle) {
    (void)handle;
    return 0;
}
