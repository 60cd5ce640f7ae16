/* Telling the dialects apart. */
#include "source/dialect.h"

#include "base/lexer.h"

#include <string.h>

static void read_version(bl_token number, bl_token profile, bl_dialect *dialect) {
    dialect->version = (int)bl_token_value(number);
    bool joined_es = number.length == strlen("300es") && number.text[3] == 'e';
    dialect->es = dialect->version == 100 || joined_es || bl_token_is(profile, "es");
    bool has_profile = number.length > strlen("100") || profile.kind;
    if (!dialect->version || (dialect->version < 150 && has_profile)) dialect->version = -1;
}

bl_dialect bl_dialect_declared(const bl_options *options, const bl_buffer *source) {
    bl_dialect dialect = {0};
    if (options->standard) {
        read_version((bl_token){BL_TOKEN_NUMBER, 0, options->standard, strlen(options->standard)},
                     (bl_token){0}, &dialect);
        return dialect;
    }
    bl_lexer lexer = bl_lex(source);
    for (bl_token token; !dialect.version && (token = bl_next_token(&lexer)).kind;) {
        if (token.kind != BL_TOKEN_DIRECTIVE) continue;
        bl_lexer words = bl_lex_directive(token);
        if (!bl_token_is(bl_next_token(&words), "version")) continue;
        bl_token number = bl_next_token(&words);
        read_version(number, bl_next_token(&words), &dialect);
    }
    return dialect;
}

static bool is_too_old_for_spirv(const bl_dialect *dialect) {
    int v = dialect->version;
    return dialect->es ? v == 100 || v == 300 : v == 110 || v == 120 || v == 130;
}

static bool is_new_enough_for_spirv(const bl_dialect *dialect) {
    int v = dialect->version;
    if (dialect->es) return v == 310 || v == 320;
    return v == 140 || v == 150 || v == 330 || (v >= 400 && v <= 460 && v % 10 == 0);
}

bool bl_dialect_is_foreign(const bl_dialect *dialect, const bl_options *options,
                           const bl_outline *outline, bool certain) {
    if (options->dialect != BL_DIALECT_AUTO) return options->dialect != BL_DIALECT_GLSLC;
    /* Without a version, layouts are more likely a slip than a dialect, and text that cannot have
     * an entry point is no GLSL at all. */
    bool may_be_shader = outline->has_main || outline->has_main_image || outline->has_directives;
    if (!dialect->version) return certain && may_be_shader && !outline->has_layouts;
    if (!is_new_enough_for_spirv(dialect)) return is_too_old_for_spirv(dialect);
    if (outline->has_vulkan_names) return false;
    if (outline->has_loose_uniforms && options->environment != BL_OPENGL_4_5) return true;
    if (certain) return false;
    bool has_dropped_keywords =
        outline->has_legacy_keywords && (dialect->es || dialect->version >= 420);
    return has_dropped_keywords || outline->has_loose_uniforms || outline->has_opengl_names ||
           (outline->has_main_image && !outline->has_main) ||
           (outline->lacks_layouts && dialect->version < 450 &&
            !(options->auto_bind && options->auto_locate));
}

void bl_dialect_adopt(bl_dialect *dialect, const bl_options *options, const bl_outline *outline) {
    dialect->translated = true;
    dialect->shadertoy =
        options->dialect == BL_DIALECT_SHADERTOY ||
        (options->dialect == BL_DIALECT_AUTO && outline->has_main_image && !outline->has_main);
    if (dialect->version > 0) return;
    bool modern = dialect->shadertoy || outline->has_in_or_out || outline->has_layouts;
    /* The same text serves OpenGL and WebGL, so the target decides whether GL_ES is defined. */
    dialect->es = options->emit == BL_EMIT_ESSL;
    if (dialect->es)
        dialect->version = modern ? 300 : 100;
    else
        dialect->version = modern ? 330 : 120;
}

/* Shadertoy's code is ESSL 3.00 with no precision below highp, and is often ported with a desktop
 * compiler's liberties. Desktop GLSL 4.50 takes both. */
int bl_dialect_compiled_version(const bl_dialect *dialect) {
    if (dialect->shadertoy) return 450;
    int oldest = dialect->es ? 310 : 330;
    return dialect->version < oldest ? oldest : dialect->version;
}
