/* An animated PNG is the first frame's file with two more kinds of chunk, so each frame is encoded
 * as a still and its data is moved across. */
#include "support/animation.h"

#include "support/memory.h"

#include <math.h>
#include <string.h>

enum { HEADER_SIZE = 33, CHUNK_OVERHEAD = 12 }; /* the signature and IHDR; length, type and CRC */

static void append_word(wb_bytes *file, uint32_t word) {
    for (int shift = 24; shift >= 0; shift -= 8)
        wb_bytes_append(file, &(uint8_t){(uint8_t)(word >> shift)}, 1);
}

static void append_chunk(wb_bytes *file, const char *type, const uint32_t *words, size_t word_count,
                         const void *data, size_t size) {
    append_word(file, (uint32_t)(4 * word_count + size));
    size_t start = file->size;
    wb_bytes_append(file, type, 4);
    for (size_t i = 0; i < word_count; i++) append_word(file, words[i]);
    wb_bytes_append(file, data, size);
    append_word(file, wb_crc32((const char *)file->data + start, file->size - start));
}

/* Seconds as a ratio of two 16-bit numbers. */
static uint32_t frame_delay(double frames_per_second) {
    double ticks = fmin(fmax(floor(60000 / frames_per_second), 1), 1000);
    return (uint32_t)ticks << 16 | (uint32_t)lround(ticks * frames_per_second);
}

static void append_frame(wb_animation *a, const wb_image *picture) {
    wb_bytes still = wb_image_png(picture);
    const unsigned char *bytes = still.data;
    bool first = a->frames_added == 0;
    if (first) {
        wb_bytes_append(&a->file, bytes, HEADER_SIZE);
        append_chunk(&a->file, "acTL", (uint32_t[]){a->frame_count, 0}, 2, "", 0);
    }
    const uint32_t control[] = {
        a->sequence++, picture->width, picture->height, 0, 0, frame_delay(a->frames_per_second)};
    append_chunk(&a->file, "fcTL", control, WB_COUNT(control), "\0", 2);
    uint32_t size;
    for (size_t at = HEADER_SIZE; at < still.size; at += CHUNK_OVERHEAD + size) {
        size = 0;
        for (size_t i = 0; i < 4; i++) size = size << 8 | bytes[at + i];
        if (memcmp(bytes + at + 4, "IDAT", 4) != 0) continue;
        append_chunk(&a->file, first ? "IDAT" : "fdAT", &a->sequence, !first, bytes + at + 8, size);
        a->sequence += !first;
    }
    wb_bytes_free(&still);
}

static bool save_numbered(wb_animation *a, const char *run, const wb_image *picture,
                          wb_error *error) {
    int digits = (int)strspn(run, "#");
    char *path = wb_format("%.*s%0*u%s", (int)(run - a->path), a->path, digits, a->frames_added++,
                           run + digits);
    bool saved = wb_image_save(path, picture, error);
    free(path);
    return saved;
}

bool wb_animation_add(wb_animation *a, const wb_image *picture, wb_error *error) {
    const char *run = strchr(bl_file_name(a->path), '#');
    if (run) return save_numbered(a, run, picture, error);
    if (bl_has_extension(a->path, ".pfm"))
        return wb_fail(error, "%s: a PFM holds one picture; put ### in the name to number them",
                       a->path);
    append_frame(a, picture);
    if (++a->frames_added < a->frame_count) return true;
    append_chunk(&a->file, "IEND", NULL, 0, "", 0);
    return wb_write_file(a->path, a->file.data, a->file.size, error);
}

void wb_animation_free(wb_animation *animation) {
    wb_bytes_free(&animation->file);
}
