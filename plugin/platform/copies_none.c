/* A build without libuv starts no programs. */
#include "platform/copies.h"

const char *bl_run_copies(const bl_copy *copies, size_t count, unsigned seconds,
                          bl_copy_listener *listener, void *user) {
    (void)copies, (void)count, (void)seconds, (void)listener, (void)user;
    return "this program was built without libuv";
}
