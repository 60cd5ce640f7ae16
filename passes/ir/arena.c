#include "ir/arena.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK_BYTES = 1 << 16, ALIGNMENT = 16 };

struct bl_chunk {
    struct bl_chunk *next;
    size_t used, size;
    _Alignas(ALIGNMENT) unsigned char bytes[];
};

struct bl_map_entry {
    uint32_t key_plus_one, value;
};

bl_arena *bl_arena_create(void) {
    return calloc(1, sizeof(bl_arena));
}

void bl_arena_destroy(bl_arena *arena) {
    if (!arena) return;
    while (arena->chunks) {
        struct bl_chunk *next = arena->chunks->next;
        free(arena->chunks);
        arena->chunks = next;
    }
    free(arena);
}

void bl_fail(bl_arena *arena, bl_failure failure, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(arena->reason, sizeof arena->reason, format, arguments);
    va_end(arguments);
    arena->failure = failure;
    longjmp(arena->escape, 1);
}

/* A large block gets a chunk of its own behind the first, which keeps serving small ones. */
static struct bl_chunk *add_chunk(bl_arena *arena, size_t bytes) {
    size_t size = bytes > CHUNK_BYTES / 4 ? bytes : CHUNK_BYTES;
    struct bl_chunk *chunk = calloc(1, sizeof *chunk + size);
    if (!chunk) bl_fail(arena, BL_FAIL_MEMORY, "out of memory");
    chunk->size = size;
    struct bl_chunk **link = size == bytes && arena->chunks ? &arena->chunks->next : &arena->chunks;
    chunk->next = *link;
    *link = chunk;
    return chunk;
}

void *bl_alloc(bl_arena *arena, size_t count, size_t size) {
    if (size && count > (size_t)INT32_MAX / size) bl_fail(arena, BL_FAIL_MEMORY, "out of memory");
    size_t bytes = (count * size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    struct bl_chunk *chunk = arena->chunks;
    if (!chunk || chunk->size - chunk->used < bytes) chunk = add_chunk(arena, bytes);
    chunk->used += bytes;
    return chunk->bytes + chunk->used - bytes;
}

void *bl_grow(bl_arena *arena, const void *items, uint32_t count, uint32_t *capacity, size_t needed,
              size_t size) {
    size_t held = count > *capacity ? count : *capacity, larger = held ? 2 * held : 8;
    if (larger < needed) larger = needed;
    void *copy = bl_alloc(arena, larger, size);
    if (items) memcpy(copy, items, held * size);
    *capacity = (uint32_t)larger;
    return copy;
}

static void append(bl_arena *arena, bl_string *string, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (length < 0) length = 0;
    BL_RESERVE(arena, *string, string->count + (size_t)length + 1);
    vsnprintf(string->at + string->count, (size_t)length + 1, format, arguments);
    string->count += (uint32_t)length;
}

void bl_append(bl_arena *arena, bl_string *string, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append(arena, string, format, arguments);
    va_end(arguments);
}

const char *bl_format(bl_arena *arena, const char *format, ...) {
    bl_string string = {0};
    va_list arguments;
    va_start(arguments, format);
    append(arena, &string, format, arguments);
    va_end(arguments);
    return string.at;
}

static struct bl_map_entry *find_entry(const bl_map *map, uint32_t key) {
    uint32_t mask = map->capacity - 1, at = (key * 0x9E3779B1u >> 7) & mask;
    while (map->entries[at].key_plus_one && map->entries[at].key_plus_one != key + 1)
        at = (at + 1) & mask;
    return &map->entries[at];
}

uint32_t bl_map_get(const bl_map *map, uint32_t key) {
    return map->capacity ? find_entry(map, key)->value : 0;
}

void bl_map_set(bl_arena *arena, bl_map *map, uint32_t key, uint32_t value) {
    if (2 * map->count >= map->capacity) {
        bl_map larger = {.count = map->count, .capacity = map->capacity ? 2 * map->capacity : 16};
        larger.entries = BL_NEW(arena, struct bl_map_entry, larger.capacity);
        for (uint32_t i = 0; i < map->capacity; i++)
            if (map->entries[i].key_plus_one)
                *find_entry(&larger, map->entries[i].key_plus_one - 1) = map->entries[i];
        *map = larger;
    }
    struct bl_map_entry *entry = find_entry(map, key);
    map->count += !entry->key_plus_one;
    *entry = (struct bl_map_entry){key + 1, value};
}

uint64_t bl_hash_text(uint64_t hash, const char *text) {
    for (; *text; text++) hash = bl_hash(hash, (unsigned char)*text);
    return hash;
}
