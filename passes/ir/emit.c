#include "ir/emit.h"

#include <string.h>

void bl_emit_words(bl_arena *arena, bl_words *to, const uint32_t *words, size_t count) {
    if (!count) return;
    BL_RESERVE(arena, *to, to->count + count);
    memcpy(to->at + to->count, words, count * sizeof *words);
    to->count += (uint32_t)count;
}

void bl_emit_op(bl_arena *arena, bl_words *to, uint32_t op, const uint32_t *operands,
                size_t count) {
    if (count >= UINT16_MAX) bl_fail(arena, BL_FAIL_UNSUPPORTED, "an instruction grows too long");
    BL_PUSH(arena, *to, (uint32_t)(count + 1) << 16 | op);
    bl_emit_words(arena, to, operands, count);
}

void bl_emit_text(bl_arena *arena, bl_words *to, uint32_t op, uint32_t id, const char *text) {
    size_t length = strlen(text), first = id != 0, count = first + length / 4 + 1;
    uint32_t *words = BL_NEW(arena, uint32_t, count);
    words[0] = id;
    memcpy(words + first, text, length + 1);
    bl_emit_op(arena, to, op, words, count);
}
