#include "base/encoding.h"

#include <string.h>

enum { REPLACEMENT = 0xFFFD, BYTE_ORDER_MARK = 0xFEFF, END_OF_FILE = 0x1A };

typedef struct encoding {
    size_t width; /* bytes a code unit */
    bool big_endian;
} encoding;

void bl_add_utf8(bl_buffer *out, uint32_t code_point) {
    static const unsigned char leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    if (code_point > 0x10FFFF || (code_point >= 0xD800 && code_point < 0xE000))
        code_point = REPLACEMENT;
    size_t tail = code_point < 0x80 ? 0 : code_point < 0x800 ? 1 : code_point < 0x10000 ? 2 : 3;
    unsigned char bytes[4];
    for (size_t i = tail; i > 0; i--, code_point >>= 6)
        bytes[i] = (unsigned char)(0x80 | (code_point & 0x3F));
    bytes[0] = (unsigned char)(leads[tail] | code_point);
    bl_buffer_add(out, bytes, tail + 1);
}

static uint32_t unit_at(const unsigned char *bytes, encoding e) {
    uint32_t unit = 0;
    for (size_t i = 0; i < e.width; i++)
        unit = unit << 8 | bytes[e.big_endian ? i : e.width - 1 - i];
    return unit;
}

/* A text starts with a mark or a Latin-1 letter, so its first bytes tell the encodings apart. */
static encoding detect(const unsigned char *bytes, size_t size) {
    static const encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < BL_LENGTH(wide); i++) {
        if (size < wide[i].width) continue;
        uint32_t first = unit_at(bytes, wide[i]);
        if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x100)) return wide[i];
    }
    return (encoding){1, false};
}

static void widen(const unsigned char *bytes, size_t size, encoding e, bl_buffer *out) {
    size_t at = 0;
    for (; at + e.width <= size; at += e.width) {
        uint32_t unit = unit_at(bytes + at, e);
        uint32_t next = at + 2 * e.width <= size ? unit_at(bytes + at + e.width, e) : 0;
        if (e.width == 2 && unit >> 10 == 0xD800 >> 10 && next >> 10 == 0xDC00 >> 10) {
            unit = 0x10000 + ((unit & 0x3FF) << 10 | (next & 0x3FF));
            at += e.width;
        }
        bl_add_utf8(out, unit);
    }
    if (at < size && bytes[at] != '\n') bl_add_utf8(out, REPLACEMENT);
}

/* Old Macs end lines with a lone CR, after which glslang would count no lines. */
static void repair_line_ends(char *text, size_t size) {
    if (memchr(text, '\n', size)) return;
    for (size_t i = 0; i < size; i++)
        if (text[i] == '\r') text[i] = '\n';
}

void bl_decode_text(const void *bytes, size_t size, bl_buffer *out) {
    bl_buffer utf8 = {0};
    encoding e = detect(bytes, size);
    if (e.width > 1)
        widen(bytes, size, e, &utf8);
    else
        bl_buffer_add(&utf8, bytes, size);
    if (utf8.data) repair_line_ends(utf8.data, utf8.size);
    const char *start = bl_buffer_text(&utf8), *end = start + utf8.size;
    while (strncmp(start, "\xEF\xBB\xBF", 3) == 0) start += 3;
    while (end > start && (end[-1] == '\0' || end[-1] == END_OF_FILE)) end--;
    bl_buffer_add(out, start, (size_t)(end - start));
    out->failed |= utf8.failed;
    bl_buffer_free(&utf8);
}
