/* Stands in for libFuzzer: runs a target on each named file, and on a few truncations of it. */
#include "fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The copy has the exact size, so that ASan sees a read past its end. */
static void replay(const uint8_t *data, size_t size) {
    uint8_t *copy = malloc(size ? size : 1);
    if (!copy) abort();
    memcpy(copy, data, size);
    LLVMFuzzerTestOneInput(copy, size);
    free(copy);
}

int main(int argc, char **argv) {
    static uint8_t data[1 << 20];
    for (int i = 1; i < argc; i++) {
        FILE *file = fopen(argv[i], "rb");
        if (!file) return perror(argv[i]), EXIT_FAILURE;
        size_t size = fread(data, 1, sizeof data, file);
        fclose(file);
        for (size_t eighths = 0; eighths <= 8; eighths++) replay(data, size * eighths / 8);
    }
    return argc > 1 ? EXIT_SUCCESS : EXIT_FAILURE;
}
