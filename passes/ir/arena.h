/* The one owner of a run's memory, and the one way out of a run that cannot go on.
 *
 * Nothing is freed until the arena is, so giving up is a jump back to whoever set `escape`, and no
 * caller checks for failure. */
#ifndef BL_IR_ARENA_H
#define BL_IR_ARENA_H

#include "ir/portable.h"

#include <setjmp.h>
#include <stddef.h>
#include <stdint.h>

typedef enum bl_failure {
    BL_FAIL_NONE,
    BL_FAIL_MEMORY,
    BL_FAIL_INVALID,    /* the input is wrong: an error */
    BL_FAIL_UNSUPPORTED /* the input is beyond us: a warning, and it passes through */
} bl_failure;

typedef struct bl_arena {
    struct bl_chunk *chunks;
    jmp_buf escape;
    bl_failure failure;
    char reason[512];
    const char *file; /* the source position being worked on, for the message */
    uint32_t line;
} bl_arena;

bl_arena *bl_arena_create(void);
void bl_arena_destroy(bl_arena *arena);

BL_PRINTF(3, 4)
_Noreturn void bl_fail(bl_arena *arena, bl_failure failure, const char *format, ...);

/* Zeroed memory. */
void *bl_alloc(bl_arena *arena, size_t count, size_t size);
#define BL_NEW(arena, type, count) ((type *)bl_alloc(arena, count, sizeof(type)))

/* A larger copy of `items`, zero past the old end, with room for `needed`. */
void *bl_grow(bl_arena *arena, const void *items, uint32_t count, uint32_t *capacity, size_t needed,
              size_t size);
/* The same, unless `items` has the room. */
static inline void *bl_reserve(bl_arena *arena, void *items, uint32_t count, uint32_t *capacity,
                               size_t needed, size_t size) {
    if (items && needed <= *capacity) return items;
    return bl_grow(arena, items, count, capacity, needed, size);
}

/* A growing array. Zero is empty. A list with items and no capacity borrows them: the first
 * BL_RESERVE or BL_PUSH copies them, and leaves the lender's as they are. */
#define BL_LIST(type)                                                                              \
    struct {                                                                                       \
        type *at;                                                                                  \
        uint32_t count, capacity;                                                                  \
    }
/* NOLINTBEGIN(bugprone-sizeof-expression): lists may hold pointers */
#define BL_RESERVE(arena, list, needed)                                                            \
    ((list).at =                                                                                   \
         bl_reserve(arena, (list).at, (list).count, &(list).capacity, needed, sizeof *(list).at))
/* NOLINTEND(bugprone-sizeof-expression) */
#define BL_PUSH(arena, list, ...)                                                                  \
    (BL_RESERVE(arena, list, (size_t)(list).count + 1), (list).at[(list).count] = (__VA_ARGS__),   \
     (void)(list).count++)

typedef BL_LIST(uint32_t) bl_words;
typedef BL_LIST(char) bl_string;

/* Appends formatted text. Formats must not print floats, whose spelling follows the locale. */
BL_PRINTF(3, 4)
void bl_append(bl_arena *arena, bl_string *string, const char *format, ...);
BL_PRINTF(2, 3)
const char *bl_format(bl_arena *arena, const char *format, ...);

/* A sparse map from small whole numbers to words, in which every key starts at 0. */
typedef struct bl_map {
    struct bl_map_entry *entries;
    uint32_t count, capacity;
} bl_map;

uint32_t bl_map_get(const bl_map *map, uint32_t key);
void bl_map_set(bl_arena *arena, bl_map *map, uint32_t key, uint32_t value);

/* Folds one more value into a hash. */
static inline uint64_t bl_hash(uint64_t hash, uint64_t value) {
    hash = (hash ^ value) * 0x9E3779B97F4A7C15u + 0x632BE59BD9B4E019u;
    return hash ^ hash >> 29;
}
uint64_t bl_hash_text(uint64_t hash, const char *text);

#endif
