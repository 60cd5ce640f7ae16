/* Without threads, Emscripten sleeps by spinning, so blslc --watch would keep a core busy. */
#include <emscripten.h>
#include <time.h>

// clang-format off
EM_JS(void, block_for, (double milliseconds), {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
})

int nanosleep(const struct timespec *time, struct timespec *left) {
    // clang-format on
    (void)left;
    block_for((double)time->tv_sec * 1e3 + (double)time->tv_nsec / 1e6);
    return 0;
}
