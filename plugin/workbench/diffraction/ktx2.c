/* A KTX2 file is an identifier, a header of fixed fields, an index of levels, a description of the
 * format, keys with values, and the texels. All numbers are little-endian, and the texels are used
 * as they lie. Khronos's libktx is not in Debian 12, and this subset of the format is small. */
#include "diffraction/ktx2.h"

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "KTX2 texels are little-endian"
#endif

static const unsigned char IDENTIFIER[12] = {0xab, 'K',  'T', 'X', ' ', '2',
                                             '0',  0xbb, 13,  10,  26,  10};

typedef struct header {
    unsigned char identifier[12];
    uint32_t format, type_size, width, height, depth, layers, faces, levels, supercompression;
    uint32_t description_start, description_size, keys_start, keys_size;
    uint64_t global_start, global_size;
    uint64_t level_start, level_size, level_plain_size; /* of the largest level */
} header;

_Static_assert(sizeof(header) == 104, "the header has no padding");

enum { DESCRIPTION_WORDS = 23, MAX_SIDE = 1 << 16 };

static uint32_t channel_size(ktx2_format format) {
    return format == KTX2_RGBA16F ? 2 : 4;
}

static size_t round_up(size_t size, size_t unit) {
    return (size + unit - 1) / unit * unit;
}

bool ktx2_is(const unsigned char *bytes, size_t size) {
    return size >= 4 && memcmp(bytes, IDENTIFIER, 4) == 0;
}

static bool check_kind(const char *name, const header *h, wb_error *error) {
    if (memcmp(h->identifier, IDENTIFIER, sizeof IDENTIFIER) != 0)
        return wb_fail(error, "%s: is not KTX2, or its identifier is damaged", name);
    if (h->format != KTX2_RGBA16F && h->format != KTX2_RGBA32F)
        return wb_fail(error, "%s: is damaged, or of a format (%u) other than RGBA16F and RGBA32F",
                       name, h->format);
    if (h->depth != 0 || h->layers != 0 || h->faces != 1 || h->supercompression != 0)
        return wb_fail(error, "%s: is damaged, or not a single uncompressed 2D texture", name);
    if (h->width == 0 || h->height == 0 || h->width > MAX_SIDE || h->height > MAX_SIDE ||
        h->type_size != channel_size(h->format) || h->levels > 17 || h->global_size != 0 ||
        h->level_plain_size != h->level_size ||
        h->level_size != (uint64_t)h->width * h->height * 4 * h->type_size)
        return wb_fail(error, "%s: damaged KTX2 file: the sizes in its header disagree", name);
    return true;
}

static bool fits(uint64_t start, uint64_t length, size_t size) {
    return start <= size && length <= size - start;
}

bool ktx2_read(const char *name, const unsigned char *bytes, size_t size, ktx2_texture *texture,
               wb_error *error) {
    header h;
    if (size < sizeof h)
        return wb_fail(error, "%s: damaged KTX2 file: truncated in its header", name);
    memcpy(&h, bytes, sizeof h);
    if (!check_kind(name, &h, error)) return false;
    if (!fits(h.level_start, h.level_size, size) || !fits(h.keys_start, h.keys_size, size) ||
        !fits(h.description_start, h.description_size, size))
        return wb_fail(error, "%s: damaged KTX2 file: truncated at %zu bytes", name, size);
    *texture = (ktx2_texture){
        h.format, h.width, h.height, bytes + h.level_start, bytes + h.keys_start, h.keys_size};
    return true;
}

const char *ktx2_value(const ktx2_texture *texture, const char *name) {
    size_t name_size = strlen(name) + 1;
    uint32_t length;
    for (size_t at = 0; at + sizeof length <= texture->keys_size; at += round_up(length, 4)) {
        memcpy(&length, texture->keys + at, sizeof length);
        at += sizeof length;
        if (length > texture->keys_size - at) return NULL;
        const char *entry = (const char *)texture->keys + at;
        if (length > name_size && memcmp(entry, name, name_size) == 0 && entry[length - 1] == '\0')
            return entry + name_size;
    }
    return NULL;
}

void ktx2_to_floats(const ktx2_texture *texture, float *rgba) {
    size_t count = 4 * texture->width * texture->height;
    if (texture->format == KTX2_RGBA32F) {
        memcpy(rgba, texture->texels, count * sizeof *rgba);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        uint16_t half;
        memcpy(&half, texture->texels + i * sizeof half, sizeof half);
        rgba[i] = half_to_float(half);
    }
}

/* The basic data format descriptor: linear RGBA with BT.709 primaries, in signed floats. */
static void describe(uint32_t channel_bytes, uint32_t words[DESCRIPTION_WORDS]) {
    const uint32_t size = 4 * DESCRIPTION_WORDS, channels[4] = {0, 1, 2, 15};
    const uint32_t block[7] = {size, 0, (size - 4) << 16 | 2, 0x010101, 0, 4 * channel_bytes, 0};
    memcpy(words, block, sizeof block);
    for (size_t c = 0; c < 4; c++) {
        uint32_t bits = 8 * channel_bytes, minus_one = 0xbf800000, one = 0x3f800000;
        uint32_t sample[4] = {(0xc0 | channels[c]) << 24 | (bits - 1) << 16 | bits * (uint32_t)c, 0,
                              minus_one, one};
        memcpy(words + 7 + 4 * c, sample, sizeof sample);
    }
}

static size_t write_keys(const ktx2_key *keys, size_t count, unsigned char *out) {
    size_t at = 0;
    for (size_t i = 0; i < count; i++) {
        size_t name_size = strlen(keys[i].name) + 1, value_size = strlen(keys[i].value) + 1;
        uint32_t length = (uint32_t)(name_size + value_size);
        if (out) {
            memcpy(out + at, &length, sizeof length);
            memcpy(out + at + sizeof length, keys[i].name, name_size);
            memcpy(out + at + sizeof length + name_size, keys[i].value, value_size);
        }
        at += sizeof length + round_up(length, 4);
    }
    return at;
}

size_t ktx2_write_header(const ktx2_texture *texture, const ktx2_key *keys, size_t key_count,
                         unsigned char *out) {
    uint32_t description[DESCRIPTION_WORDS];
    header h = {.format = texture->format,
                .type_size = channel_size(texture->format),
                .width = (uint32_t)texture->width,
                .height = (uint32_t)texture->height,
                .faces = 1,
                .levels = 1,
                .description_start = sizeof h,
                .description_size = sizeof description,
                .keys_start = sizeof h + sizeof description};
    h.keys_size = (uint32_t)write_keys(keys, key_count, out ? out + h.keys_start : NULL);
    h.level_start = round_up(h.keys_start + h.keys_size, 4 * (size_t)h.type_size);
    h.level_size = h.level_plain_size = (uint64_t)h.width * h.height * 4 * h.type_size;
    if (out) {
        memcpy(h.identifier, IDENTIFIER, sizeof IDENTIFIER);
        describe(h.type_size, description);
        memcpy(out, &h, sizeof h);
        memcpy(out + h.description_start, description, sizeof description);
    }
    return h.level_start;
}
