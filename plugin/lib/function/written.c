#include "function/written.h"

#include "base/bounds.h"
#include "function/items.h"
#include "source/includes.h"

#include <string.h>

#define MARK " bl_included\n"

/* A file that is being pasted, and the one that included it. */
typedef struct opened {
    const char *name;
    const struct opened *outer;
    size_t depth;
} opened;

typedef struct paster {
    bl_job *job;
    bl_buffer *out;
    size_t count;
} paster;

static bool is_open(const opened *file, const char *name) {
    while (file && strcmp(file->name, name) != 0) file = file->outer;
    return file;
}

/* Returns the name of the file that the directive includes, or NULL. */
static const char *read_include(paster *p, bl_token directive, const opened *from,
                                bl_buffer *text) {
    bl_lexer words = bl_lex_directive(directive);
    if (!bl_token_is(bl_next_token(&words), "include")) return NULL;
    bl_token opening = bl_next_token(&words);
    bool quoted = opening.kind == BL_TOKEN_STRING;
    if (!quoted && !bl_token_is(opening, "<")) return NULL;
    if (from->depth > BL_MAX_INCLUDE_DEPTH || ++p->count > BL_MAX_INCLUDES ||
        p->out->size > BL_MIB(BL_MAX_INCLUDED_MIB))
        return NULL;
    bl_buffer name = {0};
    bl_buffer_add(&name, opening.text + 1, strcspn(opening.text + 1, quoted ? "\"\n" : ">\n"));
    const char *path =
        bl_include(p->job, (bl_include_request){bl_buffer_text(&name), from->name, quoted}, text);
    bl_job_release(p->job, &name);
    bl_buffer_replace(text, "\r\n", "\n");
    return path;
}

/* A file that includes itself has a guard, or the front end has refused it. */
static void paste(paster *p, const bl_buffer *source, const opened *file) {
    bl_lexer lexer = bl_lex(source);
    const char *copied = lexer.at;
    for (bl_token token; (token = bl_next_token(&lexer)).kind;) {
        bl_buffer text = {0};
        const char *name =
            token.kind == BL_TOKEN_DIRECTIVE ? read_include(p, token, file, &text) : NULL;
        if (name) {
            bl_add_span(p->out, copied, token.text);
            bl_buffer_print(p->out, "#line 1 \"%s\"" MARK, name);
            if (!is_open(file, name)) paste(p, &text, &(opened){name, file, file->depth + 1});
            if (p->out->size && bl_buffer_text(p->out)[p->out->size - 1] != '\n')
                bl_buffer_add_text(p->out, "\n");
            bl_buffer_print(p->out, "#line %u \"%s\"" MARK, lexer.line + 1, file->name);
            copied = lexer.at + (lexer.at < lexer.end);
        }
        bl_job_release(p->job, &text);
    }
    bl_add_span(p->out, copied, lexer.end);
}

void bl_paste_includes(bl_job *job, const bl_buffer *source, bl_buffer *out) {
    paste(&(paster){job, out, 0}, source, &(opened){job->name, NULL, 0});
}

void bl_drop_include_marks(bl_buffer *text) {
    bl_buffer out = {0};
    bl_lexer lexer = bl_lex(text);
    const char *copied = lexer.at;
    for (bl_token token; (token = bl_next_token(&lexer)).kind;) {
        if (!bl_token_starts(token, "#line ") || token.length < strlen(MARK) ||
            strncmp(lexer.at + 1 - strlen(MARK), MARK, strlen(MARK)) != 0)
            continue;
        bl_add_span(&out, copied, token.text);
        copied = lexer.at + 1;
    }
    bl_add_span(&out, copied, lexer.end);
    bl_buffer_take(text, &out);
}

/* ---- Macros ---- */

static bool is_listed(const bl_buffer *names, bl_token name) {
    BL_EACH (char *const, listed, names)
        if (bl_token_is(name, *listed)) return true;
    return false;
}

/* `rest` follows #ifndef NAME. A default for a macro has only its #define within. */
static bool is_include_guard(bl_lexer rest, bl_token name) {
    bl_token next = bl_next_token(&rest);
    if (next.kind != BL_TOKEN_DIRECTIVE) return false;
    bl_lexer words = bl_lex_directive(next);
    if (!bl_token_is(bl_next_token(&words), "define") ||
        !bl_same_token(bl_next_token(&words), name))
        return false;
    next = bl_next_token(&rest);
    return next.kind != BL_TOKEN_DIRECTIVE ||
           !bl_token_is_among(bl_peek_token(bl_lex_directive(next)), "endif else ");
}

void bl_find_open_macros(const bl_options *options, const bl_buffer *text, bl_buffer *names) {
    bl_buffer settled = {0};
    BL_EACH (const bl_macro, macro, &options->macros) bl_strings_intern(&settled, macro->name);
    bl_lexer lexer = bl_lex(text);
    for (bl_token token; (token = bl_next_token(&lexer)).kind;) {
        if (token.kind != BL_TOKEN_DIRECTIVE) continue;
        bl_lexer words = bl_lex_directive(token);
        bl_token verb = bl_next_token(&words), first = bl_peek_token(words);
        if (bl_token_is(verb, "define")) bl_strings_add(&settled, first.text, first.length);
        if (!bl_token_is_among(verb, "if ifdef ifndef elif ") || is_include_guard(lexer, first))
            continue;
        for (bl_token word; (word = bl_next_token(&words)).kind;) {
            bool is_language_s = bl_token_is_among(word, "defined VULKAN ") ||
                                 bl_token_starts(word, "GL_") || bl_token_starts(word, "__");
            if (word.kind == BL_TOKEN_WORD && !is_language_s && !is_listed(&settled, word) &&
                !is_listed(names, word))
                bl_strings_add(names, word.text, word.length);
        }
    }
    names->failed |= settled.failed;
    bl_strings_free(&settled);
}
