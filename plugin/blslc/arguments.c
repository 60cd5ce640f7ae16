#include "arguments.h"

#include "base/encoding.h"
#include "platform/process.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DEPTH = 16, MAX_FILES = 1000, MAX_BYTES = 16 << 20 };

static bool is_blank(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r') || c == '\0';
}

/* Each copies one word from *at into `word`, moves *at past it, and fails on an open quote. */

static bool read_gcc_word(const char **at, const char *end, char *word) {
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

/* Backslashes count only before a quote, where each pair is one and an odd one escapes it. */
static bool read_windows_word(const char **at, const char *end, char *word) {
    bool quoted = false;
    for (size_t backslashes = 0; *at < end && (quoted || !is_blank(**at)); ++*at) {
        char c = **at;
        if (c == '"') word -= (backslashes + 1) / 2;
        if (c != '"' || backslashes % 2)
            *word++ = c;
        else if (quoted && *at + 1 < end && (*at)[1] == '"')
            *word++ = *++*at;
        else
            quoted = !quoted;
        backslashes = c == '\\' ? backslashes + 1 : 0;
    }
    *word = '\0';
    return !quoted;
}

bool split_words(const char *bytes, size_t size, bool as_windows, string_list *words) {
    bl_buffer decoded = {0};
    bl_decode_text(bytes, size, &decoded);
    char *text = text_of(&decoded), *word = must(malloc(decoded.size + 1));
    bool ok = true;
    for (const char *at = text, *end = text + decoded.size; ok && at < end;) {
        if (is_blank(*at))
            at++;
        else if ((ok = (as_windows ? read_windows_word : read_gcc_word)(&at, end, word)))
            list_add(words, word);
    }
    free(word);
    free(text);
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
    bool fits = e->bytes <= MAX_BYTES,
         ok = fits && split_words(text, size, bl_uses_windows_quoting(), words);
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
