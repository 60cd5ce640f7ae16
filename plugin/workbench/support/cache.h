/* Results that are slow to compute, kept among the user's caches
 * and found by a hash of everything that they depend on. The cache is only ever a short cut: an
 * entry that is missing, damaged or cannot be written is computed again. */
#ifndef WB_SUPPORT_CACHE_H
#define WB_SUPPORT_CACHE_H

#include "support/files.h"

#include <stdint.h>

typedef struct wb_key {
    uint64_t low, high;
} wb_key;

/* Folds more data into a key, which starts as {0}. */
void wb_key_add(wb_key *key, const void *data, size_t size);
void wb_key_add_text(wb_key *key, const char *text);

bool wb_cache_load(wb_key key, wb_bytes *contents);
/* For an entry of known size. */
bool wb_cache_load_exactly(wb_key key, void *data, size_t size);
void wb_cache_store(wb_key key, const void *data, size_t size);

#endif
