/* An entry is its contents followed by their checksum. The folder's name is the format version. */
#include "support/cache.h"

#include "platform/process.h"
#include "support/memory.h"

#include <inttypes.h>
#include <string.h>
#include <xxhash.h>

void wb_key_add(wb_key *key, const void *data, size_t size) {
    XXH128_hash_t part = XXH3_128bits(data, size);
    uint64_t both[] = {key->low, key->high, part.low64, part.high64};
    XXH128_hash_t whole = XXH3_128bits(both, sizeof both);
    *key = (wb_key){whole.low64, whole.high64};
}

void wb_key_add_text(wb_key *key, const char *text) {
    wb_key_add(key, text, strlen(text));
}

static char *cache_folder(void) {
    char *caches = bl_cache_folder(),
         *folder = caches ? wb_format("%s/bandlimit/v1", caches) : NULL;
    free(caches);
    return folder;
}

static char *entry_path(const char *folder, wb_key key) {
    return wb_format("%s/%016" PRIx64 "%016" PRIx64, folder, key.high, key.low);
}

static bool strip_checksum(wb_bytes *entry) {
    if (entry->size < sizeof(uint64_t)) return false;
    entry->size -= sizeof(uint64_t);
    uint64_t checksum = XXH3_64bits(entry->data, entry->size);
    char *end = (char *)entry->data + entry->size;
    bool intact = memcmp(end, &checksum, sizeof checksum) == 0;
    memset(end, 0, sizeof checksum);
    return intact;
}

bool wb_cache_load(wb_key key, wb_bytes *contents) {
    *contents = (wb_bytes){0};
    char *folder = cache_folder();
    if (!folder) return false;
    char *path = entry_path(folder, key);
    wb_error ignored;
    bool found = wb_read_file(path, contents, &ignored) && strip_checksum(contents);
    if (!found) wb_bytes_free(contents);
    free(path);
    free(folder);
    return found;
}

void wb_cache_store(wb_key key, const void *data, size_t size) {
    char *folder = cache_folder();
    if (!folder) return;
    char *path = entry_path(folder, key);
    uint64_t checksum = XXH3_64bits(data, size);
    wb_bytes entry = {0};
    wb_bytes_append(&entry, data, size);
    wb_bytes_append(&entry, &checksum, sizeof checksum);
    wb_error ignored;
    if (wb_make_folders(folder, &ignored)) wb_write_file(path, entry.data, entry.size, &ignored);
    wb_bytes_free(&entry);
    free(path);
    free(folder);
}

bool wb_cache_load_exactly(wb_key key, void *data, size_t size) {
    wb_bytes entry;
    bool found = wb_cache_load(key, &entry) && entry.size == size;
    if (found) memcpy(data, entry.data, size);
    wb_bytes_free(&entry);
    return found;
}
