#include "function/godot.h"

#include "base/text.h"
#include "bl_engine_sources.h"
#include "function/items.h"
#include "platform/paths.h"

#include <stdlib.h>
#include <string.h>

/* Names in Godot that GLSL keeps for itself. The translator of dialects sees to the newer ones. */
static const char reserved[] =
    "input output half fixed long short double unsigned class union enum typedef template this "
    "namespace using cast interface extern external static inline noinline public volatile sizeof "
    "goto asm packed attribute invariant precision main noise1 noise2 noise3 noise4 ";

bool bl_is_godot(const char *name, const bl_buffer *source) {
    bl_lexer lexer = bl_lex(source);
    bl_token first;
    do first = bl_next_token(&lexer);
    while (first.kind == BL_TOKEN_DIRECTIVE);
    return bl_token_is(first, "shader_type") || bl_has_extension(name, ".gdshader") ||
           bl_has_extension(name, ".gdshaderinc");
}

/* ---- On the way in ---- */

static void read_mode(bl_token word, bl_godot_modes *modes) {
    if (bl_token_is(word, "spatial")) modes->type = BL_GODOT_SPATIAL;
    if (bl_token_is(word, "canvas_item")) modes->type = BL_GODOT_CANVAS_ITEM;
    if (bl_token_is(word, "sky")) modes->type = BL_GODOT_SKY;
    if (bl_token_is_among(word, "particles fog texture_blit "))
        modes->type = BL_GODOT_WITHOUT_PIXELS;
    if (bl_token_is(word, "blend_premul_alpha")) modes->blend = BL_ALPHA_PREMULTIPLIED;
    if (bl_token_is(word, "blend_mul")) modes->blend = BL_ALPHA_AUTO;
    if (bl_token_is(word, "blend_disabled")) modes->blend = BL_ALPHA_AUTO;
    modes->tests_alpha |=
        bl_token_is_among(word, "depth_prepass_alpha depth_draw_alpha_prepass alpha_to_coverage "
                                "alpha_to_coverage_and_one ");
}

static void blank_token(bl_token token) {
    bl_blank(token.text, token.text + token.length);
}

/* A flat varying is the same all over a pixel's quad, as a uniform is. */
static void read_varying(bl_token first, bl_token second) {
    blank_token(first);
    if (bl_token_is(second, "flat")) memcpy((char *)first.text, "uniform", first.length);
    if (bl_token_is_among(second, "flat smooth ")) blank_token(second);
}

/* Drops the hints and default of a uniform, and the qualifiers that GLSL lacks. */
static void read_declaration(const bl_item *item, bl_godot_modes *modes) {
    bl_lexer lexer = bl_span(item->first.text, item->end);
    bl_token first = bl_next_token(&lexer), token;
    if (bl_token_is(first, "varying")) {
        read_varying(first, bl_peek_token(lexer));
    } else if (bl_token_is_among(first, "shader_type render_mode ")) {
        while ((token = bl_next_token(&lexer)).kind) read_mode(token, modes);
        bl_blank(first.text, item->end);
    } else if (bl_token_is_among(first, "stencil_mode group_uniforms ")) {
        bl_blank(first.text, item->end);
    } else if (bl_token_is_among(first, "uniform global instance ")) {
        while ((token = bl_next_token(&lexer)).kind)
            if (bl_token_is_symbol(token, ":=")) bl_blank(token.text, item->end - 1);
        if (!bl_token_is(first, "uniform")) blank_token(first);
    }
}

static void respell_for_glsl(bl_buffer *text) {
    bl_buffer out = {0};
    bl_lexer lexer = bl_lex(text);
    const char *copied = lexer.at;
    for (bl_token word; (word = bl_next_token(&lexer)).kind;) {
        bl_add_span(&out, copied, word.text);
        copied = word.text;
        if (bl_token_is_among(word, reserved)) bl_buffer_add_text(&out, BL_NAME_PREFIX);
        const char *other = bl_token_is(word, "FRAGCOORD")            ? "gl_FragCoord"
                            : bl_token_is(word, "samplerExternalOES") ? "sampler2D"
                                                                      : NULL;
        if (other) bl_buffer_add_text(&out, other), copied = lexer.at;
    }
    bl_add_span(&out, copied, lexer.end);
    bl_buffer_take(text, &out);
}

bl_godot_modes bl_from_godot(bl_buffer *text, bl_buffer *built_ins) {
    static const char *const files[] = {[BL_GODOT_SPATIAL] = "godot_spatial.glsl",
                                        [BL_GODOT_CANVAS_ITEM] = "godot_canvas_item.glsl",
                                        [BL_GODOT_SKY] = "godot_sky.glsl"};
    /* An include does not say its type. */
    bool is_spatial = bl_mentions(bl_lex(text), bl_word_token("ALBEDO"));
    bl_godot_modes modes = {is_spatial ? BL_GODOT_SPATIAL : BL_GODOT_CANVAS_ITEM, BL_ALPHA_STRAIGHT,
                            false};
    bl_buffer items = bl_items_of(text, "");
    BL_EACH (const bl_item, item, &items) read_declaration(item, &modes);
    text->failed |= items.failed;
    bl_buffer_free(&items);
    respell_for_glsl(text);
    bl_buffer_add_text(built_ins, bl_engine_sources_find("godot.glsl")->data);
    if (modes.type != BL_GODOT_WITHOUT_PIXELS)
        bl_buffer_add_text(built_ins, bl_engine_sources_find(files[modes.type])->data);
    return modes;
}

/* ---- On the way out ---- */

/* Godot 3 has no suffix for an unsigned number, and reads every whole number as a signed one. */
static bool add_number(bl_token number, bl_buffer *out) {
    bool is_unsigned = number.text[number.length - 1] == 'u';
    if (!is_unsigned && !bl_token_starts(number, "0x")) return false;
    long long value = (long long)strtoull(number.text, NULL, 0);
    if (value > INT32_MAX) value -= 1LL << 32;
    bl_buffer_print(out, is_unsigned ? "uint(%lld)" : "(%lld)", value);
    return true;
}

/* Godot's `for` needs all three of its parts, and a declaration as the first. So SPIRV-Cross's
 * `for (;;)` and `for (; a; )` become `while`. `rest` follows the word. */
static bool add_while(bl_lexer *rest, bl_buffer *out) {
    if (!bl_starts_with(rest->at, " (;")) return false;
    bl_lexer header = *rest;
    bl_next_token(&header);
    bl_skip_group(&header);
    const char *start = rest->at + strlen(" (;"), *end = strchr(start, ';');
    if (!end || end[1 + strspn(end + 1, " ")] != ')') return false;
    bl_buffer test = {0};
    bl_add_span(&test, start + strspn(start, " "), end);
    bl_to_godot(&test);
    bl_buffer_print(out, "while (%s)", test.size ? bl_buffer_text(&test) : "true");
    out->failed |= test.failed;
    bl_buffer_free(&test);
    *rest = header;
    return true;
}

void bl_to_godot(bl_buffer *code) {
    bl_buffer out = {0};
    bl_lexer lexer = bl_lex(code);
    const char *copied = lexer.at;
    for (bl_token token; (token = bl_next_token(&lexer)).kind;) {
        bl_add_span(&out, copied, token.text);
        bool is_position = bl_token_is(token, "gl_FragCoord");
        if (is_position) bl_buffer_add_text(&out, "FRAGCOORD");
        bool is_replaced = is_position || bl_token_is(token, "precise") ||
                           (token.kind == BL_TOKEN_NUMBER && add_number(token, &out)) ||
                           (bl_token_is(token, "for") && add_while(&lexer, &out));
        copied = is_replaced ? lexer.at : token.text;
    }
    bl_add_span(&out, copied, lexer.end);
    bl_buffer_take(code, &out);
}
