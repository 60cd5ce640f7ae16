/* Instructions as words, added to the end of a list. */
#ifndef BL_IR_EMIT_H
#define BL_IR_EMIT_H

#include "ir/arena.h"

/* Some words, and their count. */
#define BL_WORDS(...)                                                                              \
    (uint32_t[]){__VA_ARGS__}, sizeof((uint32_t[]){__VA_ARGS__}) / sizeof(uint32_t)

void bl_emit_words(bl_arena *arena, bl_words *to, const uint32_t *words, size_t count);
void bl_emit_op(bl_arena *arena, bl_words *to, uint32_t op, const uint32_t *operands, size_t count);
/* An instruction whose operands are an id, unless that is 0, and a string. */
void bl_emit_text(bl_arena *arena, bl_words *to, uint32_t op, uint32_t id, const char *text);

#endif
