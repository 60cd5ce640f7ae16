#include "source/web_macros.h"

#include "base/lexer.h"

#include <string.h>

/* Filtered ESSL 1.00 needs derivatives anyway. Any newer target has all four built in. */
static const char *assumed_extensions(const bl_job *job) {
    if (job->dialect.version != 100) return "";
    if (job->options->emit == BL_EMIT_ESSL) return "GL_OES_standard_derivatives ";
    return "GL_OES_standard_derivatives GL_EXT_shader_texture_lod GL_EXT_frag_depth "
           "GL_EXT_draw_buffers ";
}

static bool host_has(const bl_job *job, bl_token name) {
    const char *given = NULL;
    for (size_t i = 0; (given = bl_strings_at(&job->options->host_extensions, i)); i++)
        if (bl_token_is(name, given)) return true;
    return bl_token_is_among(name, "GL_ES GL_FRAGMENT_PRECISION_HIGH ") ||
           bl_token_is_among(name, assumed_extensions(job));
}

/* GL_ES is always 1, and nothing defines a name that starts with Gl_. */
static void settle(const bl_job *job, bl_token name) {
    static const char present[] = {'G', 'L', '_', 'E', 'S'};
    char *text = (char *)name.text;
    if (name.length < sizeof present || !host_has(job, name)) {
        text[1] = 'l';
        return;
    }
    memset(text, ' ', name.length);
    memcpy(text, present, sizeof present);
}

void bl_settle_web_macros(const bl_job *job, bl_buffer *text) {
    const bl_dialect *dialect = &job->dialect;
    if (!dialect->translated || !dialect->es || dialect->shadertoy || dialect->version > 300)
        return;
    bl_lexer lexer = bl_lex(text);
    for (bl_token token; (token = bl_next_token(&lexer)).kind;) {
        if (token.kind != BL_TOKEN_DIRECTIVE) continue;
        bl_lexer words = bl_lex_directive(token);
        if (!bl_token_is_among(bl_next_token(&words), "if ifdef ifndef elif ")) continue;
        for (bl_token word; (word = bl_next_token(&words)).kind;)
            if (bl_token_starts(word, "GL_")) settle(job, word);
    }
}
