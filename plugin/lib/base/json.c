#include "base/json.h"

#include "base/encoding.h"

#include <string.h>

json_t *bl_json_text(const char *text, size_t length) {
    json_t *string = json_stringn(text, length);
    if (string) return string;
    bl_buffer utf8 = {0};
    for (size_t i = 0; i < length; i++) bl_add_utf8(&utf8, (unsigned char)text[i]);
    string = json_stringn(bl_buffer_text(&utf8), utf8.size);
    bl_buffer_free(&utf8);
    return string;
}

json_t *bl_json_string(const char *text) {
    return bl_json_text(text, strlen(text));
}

static int add_piece(const char *piece, size_t size, void *out) {
    bl_buffer_add(out, piece, size);
    return 0;
}

void bl_json_write(bl_buffer *out, json_t *value, size_t flags) {
    if (!value || json_dump_callback(value, add_piece, out, flags) != 0) out->failed = true;
    bl_buffer_add_text(out, "\n");
    json_decref(value);
}
