/* How many tokens a file's macros expand to, found without expanding them.
 *
 * A few lines of macros that each use the last one twice can stand for more text than any machine
 * holds. The walk here follows what the preprocessor would do, but carries only each argument's
 * length, and stops at the limit. It takes every #define as active and sees one file at a time. */
#include "base/bounds.h"
#include "base/lexer.h"
#include "source/shape.h"

#include <string.h>

enum { MAX_PARAMETERS = 32, BUCKETS = 1024 };

typedef struct macro {
    bl_token name;
    bl_lexer parameters, body;
    bool takes_arguments, in_use;
    size_t next; /* in its bucket, counting from 1 */
} macro;

typedef struct walk {
    bl_buffer macros;
    size_t buckets[BUCKETS];
    size_t steps, depth;
} walk;

/* The macro being expanded, and the lengths of its arguments. */
typedef struct frame {
    const macro *macro;
    size_t lengths[MAX_PARAMETERS];
} frame;

static size_t *bucket(walk *w, bl_token name) {
    size_t hash = 0;
    for (size_t i = 0; i < name.length; i++)
        hash = (31 * hash + (unsigned char)name.text[i]) % BUCKETS;
    return &w->buckets[hash];
}

static bool same(bl_token a, bl_token b) {
    return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

static macro *find(walk *w, bl_token name) {
    macro *macros = BL_ITEMS(&w->macros, macro);
    size_t index = macros ? *bucket(w, name) : 0;
    while (index && !same(macros[index - 1].name, name)) index = macros[index - 1].next;
    return index ? &macros[index - 1] : NULL;
}

static void define(walk *w, bl_lexer words) {
    macro m = {.name = bl_next_token(&words)};
    m.takes_arguments = words.at < words.end && *words.at == '(';
    m.parameters = words;
    for (bl_token t = m.name; m.takes_arguments && t.kind && !bl_token_is(t, ")");)
        t = bl_next_token(&words);
    m.parameters.end = words.at;
    m.body = words;
    m.next = *bucket(w, m.name);
    bl_buffer_add(&w->macros, &m, sizeof m);
    if (!w->macros.failed) *bucket(w, m.name) = BL_COUNT(&w->macros, macro);
}

static bool gave_up(const walk *w) {
    return w->steps > BL_MAX_MACRO_TOKENS || w->depth > BL_MAX_NESTING;
}

static size_t length_of_token(walk *w, const frame *f, bl_token token, bl_lexer *rest);

/* Reads up to the end, or with `is_argument` through the comma or bracket that ends it. */
static size_t length_of_run(walk *w, const frame *f, bl_lexer *run, bool is_argument, bool *more) {
    size_t length = 0, brackets = 0;
    bl_token token = {0};
    w->depth++;
    while (!gave_up(w) && (token = bl_next_token(run)).kind) {
        if (is_argument && !brackets && bl_token_is_symbol(token, ",)")) break;
        if (bl_token_is(token, "(")) brackets++;
        if (bl_token_is(token, ")") && brackets) brackets--;
        length += length_of_token(w, f, token, run);
    }
    if (!gave_up(w)) w->depth--;
    *more = !gave_up(w) && bl_token_is(token, ",");
    return length;
}

static size_t length_of_body(walk *w, macro *m, const frame *inner) {
    bool more = false;
    bl_lexer body = m->body;
    m->in_use = true;
    size_t length = length_of_run(w, inner, &body, false, &more);
    m->in_use = false;
    return length;
}

static size_t length_of_use(walk *w, const frame *f, macro *m, bl_lexer *rest) {
    frame inner = {.macro = m};
    bool more = m->takes_arguments;
    if (more) bl_next_token(rest);
    for (size_t i = 0; more; i++)
        inner.lengths[i % MAX_PARAMETERS] = length_of_run(w, f, rest, true, &more);
    return length_of_body(w, m, &inner);
}

static const size_t *argument_length(const frame *f, bl_token word) {
    if (!f) return NULL;
    bl_lexer parameters = f->macro->parameters;
    size_t index = 0;
    for (bl_token t; index < MAX_PARAMETERS && (t = bl_next_token(&parameters)).kind;
         index += bl_token_is(t, ","))
        if (same(t, word)) return &f->lengths[index];
    return NULL;
}

static size_t length_of_token(walk *w, const frame *f, bl_token token, bl_lexer *rest) {
    const size_t *argument = token.kind == BL_TOKEN_WORD ? argument_length(f, token) : NULL;
    if (f) w->steps += 1 + (argument ? *argument : 0);
    if (argument) return *argument;
    macro *m = token.kind == BL_TOKEN_WORD ? find(w, token) : NULL;
    if (!m || m->in_use || (m->takes_arguments && !bl_token_is(bl_peek_token(*rest), "(")))
        return 1;
    return length_of_use(w, f, m, rest);
}

/* A condition is evaluated by recursion, one call for each bracket or sign. */
static void check_condition(walk *w, bl_lexer words) {
    size_t brackets = 0, signs = 0;
    for (bl_token t; !gave_up(w) && (t = bl_next_token(&words)).kind;) {
        signs = bl_token_is_symbol(t, "+-!~") ? signs + 1 : 0;
        if (bl_token_is(t, "(")) brackets++;
        if (bl_token_is(t, ")") && brackets) brackets--;
        if (brackets + signs > BL_MAX_NESTING) w->depth = brackets + signs;
        length_of_token(w, NULL, t, &words);
    }
}

/* Each definition is measured too, because its uses may be in another file. */
static void read_directive(walk *w, bl_token directive) {
    bl_lexer words = bl_lex_directive(directive);
    bl_token name = bl_next_token(&words);
    if (bl_token_is_among(name, "if elif line ")) check_condition(w, words);
    if (!bl_token_is(name, "define")) return;
    define(w, words);
    macro *m = find(w, bl_peek_token(words));
    if (m) length_of_body(w, m, &(frame){.macro = m});
}

bool bl_check_macros(const bl_buffer *text, const char *name, bl_diagnostics *log) {
    walk w = {0};
    bl_lexer lexer = bl_lex(text);
    bl_token token = {0};
    while (!gave_up(&w) && (token = bl_next_token(&lexer)).kind) {
        if (token.kind == BL_TOKEN_DIRECTIVE)
            read_directive(&w, token);
        else
            length_of_token(&w, NULL, token, &lexer);
    }
    bl_buffer_free(&w.macros);
    if (w.depth > BL_MAX_NESTING)
        return bl_error(log, name, token.line, "past the limit of %d nested macros or brackets",
                        BL_MAX_NESTING);
    return !gave_up(&w) || bl_error(log, name, token.line,
                                    "past the limit of %d tokens from macros", BL_MAX_MACRO_TOKENS);
}
