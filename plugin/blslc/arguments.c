#include "arguments.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DEPTH = 16, MAX_FILES = 1000, MAX_BYTES = 16 << 20 };

static bool is_blank(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r') || c == '\0';
}

/* Copies one word from *at into `word`, and moves *at past it. */
static bool read_word(const char **at, const char *end, char *word) {
    char quote = 0;
    for (; *at < end && (quote || !is_blank(**at)); ++*at) {
        char c = **at;
        if (c == '\\' && quote != '\'' && *at + 1 < end)
            *word++ = *++*at;
        else if (c == quote && quote)
            quote = 0;
        else if (!quote && (c == '"' || c == '\''))
            quote = c;
        else
            *word++ = c;
    }
    *word = '\0';
    return !quote;
}

/* Windows tools write response files in UTF-16. Returns NULL for any other text. */
static char *from_utf16(const char *text, size_t *size) {
    if (*size < 2 || (memcmp(text, "\xFF\xFE", 2) != 0 && memcmp(text, "\xFE\xFF", 2) != 0))
        return NULL;
    iconv_t converter = iconv_open("UTF-8", "UTF-16");
    if (converter == (iconv_t)-1) return NULL; // NOLINT(performance-no-int-to-ptr)
    size_t left = *size, room = 2 * *size;
    char *utf8 = must(malloc(room)), *in = (char *)text, *out = utf8;
    iconv(converter, &in, &left, &out, &room);
    iconv_close(converter);
    *size = (size_t)(out - utf8);
    return utf8;
}

bool split_words(const char *text, size_t size, string_list *words) {
    char *converted = from_utf16(text, &size), *word = must(malloc(size + 1));
    const char *at = converted ? converted : text, *end = at + size;
    if (size >= 3 && memcmp(at, "\xEF\xBB\xBF", 3) == 0) at += 3;
    bool ok = true;
    while (ok && at < end) {
        if (is_blank(*at))
            at++;
        else if ((ok = read_word(&at, end, word)))
            list_add(words, word);
    }
    free(word);
    free(converted);
    return ok;
}

typedef struct expansion {
    string_list *words;
    reporter *errors;
    size_t files, bytes;
} expansion;

static bool read_words(expansion *e, const char *path, string_list *words) {
    size_t size = 0;
    char *text = read_file(path, &size);
    if (!text)
        return complain(e->errors, "cannot open response file: '%s': %s", path, strerror(errno));
    e->bytes += size;
    bool fits = e->bytes <= MAX_BYTES, ok = fits && split_words(text, size, words);
    free(text);
    if (!fits)
        return complain(e->errors, "'%s': response files are over the size limit of %d MiB", path,
                        MAX_BYTES >> 20);
    return ok || complain(e->errors, "'%s': a quote is never closed", path);
}

static bool expand(expansion *e, char *const *arguments, size_t count, int depth) {
    for (size_t i = 0; i < count; i++) {
        if (arguments[i][0] != '@') {
            list_add(e->words, arguments[i]);
            continue;
        }
        if (depth == MAX_DEPTH || ++e->files > MAX_FILES)
            return complain(e->errors, "'%s': past the limit of %d response files, %d deep",
                            arguments[i] + 1, MAX_FILES, MAX_DEPTH);
        string_list inner = {0};
        bool ok = read_words(e, arguments[i] + 1, &inner) &&
                  expand(e, inner.items, inner.count, depth + 1);
        list_free(&inner);
        if (!ok) return false;
    }
    return true;
}

bool expand_arguments(char *const *arguments, size_t count, string_list *words, reporter *errors) {
    return expand(&(expansion){.words = words, .errors = errors}, arguments, count, 0);
}
