/* Rewriting a dialect's words into those of a version that compiles to SPIR-V, and back. Every
 * line stays where it was, so messages and reports need no mapping. */
#include "base/lexer.h"
#include "bl_dialect_sources.h"
#include "source/dialect.h"

#include <stdio.h>
#include <string.h>

/* Each list has a space after every word. */

static const char core_extensions[] =
    "GL_OES_standard_derivatives GL_OES_texture_3D GL_EXT_shader_texture_lod GL_EXT_frag_depth "
    "GL_EXT_draw_buffers GL_EXT_shadow_samplers GL_EXT_gpu_shader4 GL_ARB_shader_texture_lod "
    "GL_ARB_draw_buffers GL_ARB_texture_rectangle ";

/* Keywords and functions that came after GLSL 1.10, and which older code may use as names. glslang
 * declares the functions of extensions even where they are off, and ESSL may not overload them. */
static const char newer_words[] =
    "active buffer case centroid coherent common filter flat layout noperspective partition patch "
    "precise readonly resource restrict sample shared smooth subroutine superp uint uvec2 uvec3 "
    "uvec4 writeonly acosh asinh atanh bitCount cosh determinant findLSB findMSB fma frexp inverse "
    "isinf isnan ldexp modf outerProduct round roundEven sinh tanh texelFetch texture textureGrad "
    "textureLod textureOffset textureProj textureSize transpose trunc "
    "barrier bitfieldExtract bitfieldInsert bitfieldReverse floatBitsToInt floatBitsToUint "
    "imulExtended intBitsToFloat packHalf2x16 packSnorm2x16 packSnorm4x8 packUnorm2x16 "
    "packUnorm4x8 textureGather uaddCarry uintBitsToFloat umulExtended unpackHalf2x16 "
    "unpackSnorm2x16 unpackSnorm4x8 unpackUnorm2x16 unpackUnorm4x8 usubBorrow "
    "absoluteDifference addSaturate average averageRounded countLeadingZeros countTrailingZeros "
    "max3 mid3 min3 multiply32x16 pack16 pack32 pack64 subtractSaturate unpack16 unpack32 unpack8 ";

static const struct {
    const char *modern, *legacy;
} synonyms[] = {
    {"texture", "texture1D texture2D texture3D textureCube texture2DRect shadow2DEXT "},
    {"textureProj", "texture1DProj texture2DProj texture3DProj texture2DRectProj shadow2DProjEXT "},
    {"textureLod",
     "texture1DLod texture2DLod texture3DLod textureCubeLod texture2DLodEXT textureCubeLodEXT "},
    {"textureProjLod", "texture1DProjLod texture2DProjLod texture3DProjLod texture2DProjLodEXT "},
    {"textureGrad", "texture2DGradEXT textureCubeGradEXT texture2DGradARB textureCubeGradARB "},
    {"textureProjGrad", "texture2DProjGradEXT texture2DProjGradARB "},
    {"gl_FragDepth", "gl_FragDepthEXT "},
    {"in", "attribute "},
};

/* ---- Before preprocessing ---- */

static void blank(char *text, size_t length) {
    for (size_t i = 0; i < length; i++)
        if (text[i] != '\n') text[i] = ' ';
}

static void soften_tokens(const bl_dialect *dialect, bl_lexer lexer, bool is_main_file) {
    for (bl_token token; (token = bl_next_token(&lexer)).kind;) {
        char *text = (char *)token.text, number[16];
        if (bl_token_is(token, "__VERSION__")) {
            snprintf(number, sizeof number, "%-11d", dialect->version);
            memcpy(text, number, token.length);
        }
        if (token.kind != BL_TOKEN_DIRECTIVE) continue;
        bl_lexer words = bl_lex_directive(token);
        bl_token name = bl_next_token(&words);
        if ((is_main_file && bl_token_is(name, "version")) ||
            (bl_token_is(name, "extension") &&
             bl_token_is_among(bl_peek_token(words), core_extensions)))
            blank(text, token.length);
        else
            soften_tokens(dialect, (bl_lexer){words.at, words.end, 0, true}, false);
    }
}

void bl_dialect_soften(const bl_dialect *dialect, bl_buffer *text, bool is_main_file) {
    soften_tokens(dialect, bl_lex(text), is_main_file);
}

/* ---- After preprocessing ---- */

typedef struct translator {
    const bl_dialect *dialect;
    bl_buffer stand_ins;             /* the lines that suit the stage */
    bl_buffer offered, own, renamed; /* lists of words: with a stand-in, declared, prefixed */
    bl_buffer functions;             /* and the newer words that name a function of the source's */
    uint32_t draw_buffers, texture_coordinates;
} translator;

static void add_file(bl_buffer *out, const char *name) {
    bl_buffer_add_text(out, bl_dialect_sources_find(name)->data);
}

static void add_word(bl_buffer *list, bl_token word) {
    if (!bl_token_is_among(word, bl_buffer_text(list)))
        bl_buffer_print(list, "%.*s ", (int)word.length, word.text);
}

static bl_token word_of(const char *text) {
    return (bl_token){BL_TOKEN_WORD, 0, text, strlen(text)};
}

static bl_lexer take_line(const char **at) {
    bl_lexer line = {*at, *at + strcspn(*at, "\n"), 1, true};
    *at = line.end + (*line.end == '\n');
    return line;
}

static void add_line(bl_buffer *out, bl_lexer line) {
    bl_buffer_print(out, "%.*s\n", (int)(line.end - line.at), line.at);
}

/* The name that a line stands in for, or no token. */
static bl_token stand_in_name(bl_lexer line) {
    bl_token word;
    do word = bl_next_token(&line);
    while (word.kind && !bl_token_starts(word, BL_NAME_PREFIX));
    if (word.kind) word.text += strlen(BL_NAME_PREFIX), word.length -= strlen(BL_NAME_PREFIX);
    return word;
}

static void load_stand_ins(translator *t) {
    if (t->dialect->stage == BL_STAGE_VERTEX) add_file(&t->stand_ins, "vertex.glsl");
    if (t->dialect->stage == BL_STAGE_FRAGMENT) add_file(&t->stand_ins, "fragment.glsl");
    add_file(&t->stand_ins, "any_stage.glsl");
    for (const char *at = bl_buffer_text(&t->stand_ins); *at;) {
        bl_token name = stand_in_name(take_line(&at));
        if (name.kind) add_word(&t->offered, name);
    }
}

static bool is_declared(bl_token before, bl_token after) {
    if (bl_token_is(before, ",")) return bl_token_is_symbol(after, ";,=");
    return before.kind == BL_TOKEN_WORD && !bl_token_is_among(before, "return else ") &&
           bl_token_is_symbol(after, ";,=[()");
}

/* Grows an array to hold the subscript that follows its name. */
static void fit_subscript(bl_lexer rest, uint32_t *length) {
    enum { LONGEST = 8, IF_UNKNOWN = 4 };
    bl_next_token(&rest);
    bl_token index = bl_next_token(&rest);
    bool is_literal = index.kind == BL_TOKEN_NUMBER && bl_token_is(bl_peek_token(rest), "]");
    uint32_t needed = is_literal ? bl_token_value(index) + 1 : IF_UNKNOWN;
    if (needed > *length && needed <= LONGEST) *length = needed;
}

static const char *synonym(const translator *t, bl_token word) {
    if (bl_token_is(word, "varying")) return t->dialect->stage == BL_STAGE_FRAGMENT ? "in" : "out";
    if (t->dialect->shadertoy && bl_token_is(word, "iGlobalTime")) return "iTime";
    for (size_t i = 0; i < BL_LENGTH(synonyms); i++)
        if (bl_token_is_among(word, synonyms[i].legacy)) return synonyms[i].modern;
    return NULL;
}

static void find_names(translator *t, bl_lexer lexer) {
    bl_token before = {0};
    for (bl_token word; (word = bl_next_token(&lexer)).kind; before = word) {
        if (word.kind != BL_TOKEN_WORD) continue;
        bool has_stand_in = bl_token_is_among(word, bl_buffer_text(&t->offered));
        if (has_stand_in) add_word(&t->renamed, word);
        if (bl_token_is(word, "gl_FragData")) fit_subscript(lexer, &t->draw_buffers);
        if (bl_token_is(word, "gl_TexCoord")) fit_subscript(lexer, &t->texture_coordinates);
        if (!is_declared(before, bl_peek_token(lexer))) continue;
        bool is_newer = bl_token_is_among(word, newer_words);
        if (is_newer) add_word(&t->renamed, word);
        if (is_newer && bl_token_is(bl_peek_token(lexer), "(")) add_word(&t->functions, word);
        if (!bl_token_is(before, ",") && (has_stand_in || synonym(t, word)))
            add_word(&t->own, word);
    }
    if (t->dialect->shadertoy) add_word(&t->renamed, word_of("gl_FragColor"));
    if (!bl_token_is_among(word_of("ftransform"), bl_buffer_text(&t->renamed))) return;
    add_word(&t->renamed, word_of("gl_Vertex"));
    add_word(&t->renamed, word_of("gl_ModelViewProjectionMatrix"));
}

static void add_stand_ins(const translator *t, bl_buffer *out) {
    bl_buffer_print(out, "#define BL_DRAW_BUFFERS %u\n", t->draw_buffers);
    bl_buffer_print(out, "#define BL_TEXTURE_COORDINATES %u\n", t->texture_coordinates);
    for (const char *at = bl_buffer_text(&t->stand_ins); *at;) {
        bl_lexer line = take_line(&at);
        bl_token name = stand_in_name(line);
        if (bl_token_is_among(name, bl_buffer_text(&t->renamed)) &&
            !bl_token_is_among(name, bl_buffer_text(&t->own)))
            add_line(out, line);
    }
}

static void add_shadertoy_inputs(const bl_outline *outline, bl_buffer *out) {
    for (const char *at = bl_dialect_sources_find("shadertoy_inputs.glsl")->data; *at;) {
        bl_lexer line = take_line(&at), words = line;
        bl_token name = {0};
        for (int i = 0; i < 3; i++) name = bl_next_token(&words);
        if (name.kind && !bl_outline_find(outline, name.text, name.length)) add_line(out, line);
    }
}

/* A variable may have the name of a built-in function that the source calls elsewhere. */
static bool calls_built_in(const translator *t, bl_token word, bl_lexer rest) {
    return bl_token_is_among(word, newer_words) && bl_token_is(bl_peek_token(rest), "(") &&
           !bl_token_is_among(word, bl_buffer_text(&t->functions));
}

static void add_translated(const translator *t, const bl_buffer *text, bl_buffer *out) {
    bl_lexer lexer = bl_lex(text);
    const char *copied = lexer.at;
    bl_token before[2] = {{0}};
    for (bl_token word; (word = bl_next_token(&lexer)).kind;
         before[1] = before[0], before[0] = word) {
        if (word.kind != BL_TOKEN_WORD) continue;
        bl_buffer_add(out, copied, (size_t)(word.text - copied));
        copied = word.text;
        const char *other =
            bl_token_is_among(word, bl_buffer_text(&t->own)) ? NULL : synonym(t, word);
        /* Shadertoy's shaders often read their colour before they write it. */
        if (t->dialect->shadertoy && bl_token_is(word, "out") &&
            bl_token_is(before[1], "mainImage"))
            other = "inout";
        if (other) {
            bl_buffer_add_text(out, other);
            copied += word.length;
        } else if (bl_token_is_among(word, bl_buffer_text(&t->renamed)) &&
                   !calls_built_in(t, word, lexer)) {
            bl_buffer_add_text(out, BL_NAME_PREFIX);
        }
    }
    bl_buffer_add(out, copied, (size_t)(lexer.end - copied));
}

void bl_dialect_translate(const bl_dialect *dialect, const bl_outline *outline,
                          const bl_buffer *text, bool top_left, bl_buffer *out) {
    translator t = {.dialect = dialect, .draw_buffers = 1, .texture_coordinates = 1};
    load_stand_ins(&t);
    find_names(&t, bl_lex(text));
    add_file(out, "prelude.glsl");
    add_stand_ins(&t, out);
    if (dialect->shadertoy) add_shadertoy_inputs(outline, out);
    if (dialect->shadertoy && top_left) add_file(out, "shadertoy_flip.glsl");
    bl_buffer_add_text(out, "#line 1\n");
    add_translated(&t, text, out);
    bl_buffer_add_text(out, "\n");
    if (dialect->shadertoy) add_file(out, "shadertoy_main.glsl");
    bl_buffer *parts[] = {&t.stand_ins, &t.offered, &t.own, &t.renamed, &t.functions};
    for (size_t i = 0; i < BL_LENGTH(parts); i++) {
        out->failed |= parts[i]->failed;
        bl_buffer_free(parts[i]);
    }
}

/* ---- On the way out ---- */

static bool declares_stand_in(bl_lexer line) {
    bl_token first = bl_peek_token(line);
    return first.text == line.at &&
           bl_token_is_among(first, "uniform attribute varying in out layout ") &&
           bl_token_starts(stand_in_name(line), "gl_");
}

/* Inlining can bring a call of a built-in function into the scope of a variable of its name, which
 * therefore becomes local_NAME. */
static void keep_built_ins_in_sight(const bl_dialect *dialect, bl_buffer *text) {
    bl_buffer called = {0}, out = {0};
    bl_lexer lexer = bl_lex(text);
    for (bl_token word; (word = bl_next_token(&lexer)).kind;)
        if (bl_token_is(bl_peek_token(lexer), "(") && bl_token_is_among(word, newer_words))
            add_word(&called, word);
    lexer = bl_lex(text);
    const char *copied = lexer.at;
    for (bl_token word; (word = bl_next_token(&lexer)).kind;) {
        bl_token name = stand_in_name((bl_lexer){word.text, word.text + word.length, 1, true});
        if (!bl_token_is_among(name, bl_buffer_text(&called)) ||
            bl_outline_find(&dialect->outline, word.text, word.length))
            continue;
        bl_buffer_print(&out, "%.*slocal_", (int)(word.text - copied), copied);
        copied = name.text;
    }
    bl_buffer_add_text(&out, copied);
    out.failed |= called.failed;
    bl_buffer_free(&called);
    bl_buffer_take(text, &out);
}

void bl_dialect_restore(const bl_dialect *dialect, bl_buffer *text) {
    bl_buffer out = {0};
    bool needs_profile = !dialect->es && dialect->version >= 150 &&
                         strstr(bl_buffer_text(text), BL_NAME_PREFIX "gl_");
    for (const char *at = bl_buffer_text(text); *at;) {
        bl_lexer line = take_line(&at);
        if (declares_stand_in(line)) continue;
        bl_buffer_add(&out, line.at, (size_t)(line.end - line.at));
        bl_buffer_add_text(&out, needs_profile ? " compatibility\n" : "\n");
        needs_profile = false;
    }
    keep_built_ins_in_sight(dialect, &out);
    bl_buffer_replace(&out, BL_NAME_PREFIX, "");
    if (bl_outline_find(&dialect->outline, BL_NAME_PREFIX "gl_FragColor",
                        strlen(BL_NAME_PREFIX "gl_FragColor")))
        bl_buffer_replace(&out, "gl_FragData[0]", "gl_FragColor");
    bl_buffer_take(text, &out);
}
