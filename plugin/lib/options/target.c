#include "options/target.h"

#include "options/values.h"

#include <string.h>

enum { FOR_VULKAN = 1000 };

// clang-format off
static const bl_choice
    no_versions[] = {{NULL, 0}},
    glsl_versions[] = {{"110", 110}, {"120", 120}, {"130", 130}, {"140", 140}, {"150", 150},
                       {"330", 330}, {"400", 400}, {"410", 410}, {"420", 420}, {"430", 430},
                       {"440", 440}, {"450", 450}, {"460", 460}, {"450vulkan", FOR_VULKAN + 450},
                       {"460vulkan", FOR_VULKAN + 460}, {NULL, 0}},
    essl_versions[] = {{"100", 100}, {"300", 300}, {"310", 310}, {"320", 320},
                       {"310vulkan", FOR_VULKAN + 310}, {"320vulkan", FOR_VULKAN + 320}, {NULL, 0}},
    shader_models[] = {{"3.0", 30}, {"4.0", 40}, {"4.1", 41}, {"5.0", 50}, {"5.1", 51}, {"6.0", 60},
                       {"6.1", 61}, {"6.2", 62}, {"6.3", 63}, {"6.4", 64}, {"6.5", 65}, {"6.6", 66},
                       {NULL, 0}},
    msl_versions[] = {{"1.2", 12}, {"2.0", 20}, {"2.1", 21}, {"2.2", 22}, {"2.3", 23}, {"2.4", 24},
                      {"3.0", 30}, {NULL, 0}};
// clang-format on

static const struct {
    const char *name, *suffix; /* the suffix may follow a version, as it does after #version */
    const bl_choice *versions;
} languages[] = {
    [BL_EMIT_SPV] = {"spv", "", no_versions},
    [BL_EMIT_GLSL] = {"glsl", "core", glsl_versions},
    [BL_EMIT_ESSL] = {"essl", "es", essl_versions},
    [BL_EMIT_HLSL] = {"hlsl", "", shader_models},
    [BL_EMIT_MSL] = {"msl", "", msl_versions},
};

/* Also takes "300es" or "300 es" for "300", and "51" for "5.1". */
static const bl_choice *find_version(bl_emit language, const char *text) {
    const bl_choice *versions = languages[language].versions;
    size_t digits = strspn(text, "0123456789");
    if (digits == 2 && !text[2])
        return bl_choice_find(versions, (char[]){text[0], '.', text[1]}, 3);
    bool suffixed = strcmp(text + digits + (text[digits] == ' '), languages[language].suffix) == 0;
    return bl_choice_find(versions, text, suffixed ? digits : strlen(text));
}

bool bl_target_version_exists(const char *version) {
    for (bl_emit language = BL_EMIT_GLSL; language <= BL_EMIT_MSL; language++)
        if (find_version(language, version)) return true;
    return strcmp(version, "source") == 0;
}

void bl_target_print_all_versions(bl_buffer *out) {
    bl_buffer_add_text(out, "source");
    for (bl_emit language = BL_EMIT_GLSL; language <= BL_EMIT_MSL; language++) {
        bl_buffer_print(out, "; for %s ", languages[language].name);
        bl_choices_print(out, languages[language].versions, ", ");
    }
}

static bl_target default_target(bl_emit language, const bl_source_language *source) {
    bl_target target = {.language = language};
    bool same_family = language == (source->es ? BL_EMIT_ESSL : BL_EMIT_GLSL);
    if (same_family && (source->translated || source->es))
        target.version = source->version;
    else if (language == BL_EMIT_GLSL)
        target.version = source->version == 460 ? 460 : 450;
    else if (language == BL_EMIT_MSL)
        target.version = BL_DEFAULT_MSL;
    return target;
}

static bl_target source_target(const bl_options *options, const bl_source_language *source) {
    return (bl_target){.language = source->es ? BL_EMIT_ESSL : BL_EMIT_GLSL,
                       .version = source->version ? source->version : 450,
                       .vulkan = !source->translated && options->environment != BL_OPENGL_4_5};
}

static bool refuse_version(const bl_options *options, const char *name, bl_diagnostics *log) {
    if (options->emit == BL_EMIT_SPV)
        return bl_error(
            log, name, 0,
            "--emit-version needs --emit=glsl, essl, hlsl or msl; for SPIR-V, use --target-spv");
    bl_buffer valid = {0};
    bl_choices_print(&valid, languages[options->emit].versions, ", ");
    bl_error(log, name, 0, "--emit=%s has no version '%s'; valid values are %s",
             languages[options->emit].name, options->emit_version, bl_buffer_text(&valid));
    bl_buffer_free(&valid);
    return false;
}

bool bl_target_choose(const bl_options *options, const bl_source_language *source, const char *name,
                      bl_target *target, bl_diagnostics *log) {
    const char *text = options->emit_version;
    *target = default_target(options->emit, source);
    if (!text) return true;
    bool is_glsl = options->emit == BL_EMIT_GLSL || options->emit == BL_EMIT_ESSL;
    if (is_glsl && strcmp(text, "source") == 0) {
        *target = source_target(options, source);
        return true;
    }
    const bl_choice *version = find_version(options->emit, text);
    if (!version && options->emit == BL_EMIT_GLSL) {
        /* No number is both, so "--emit=glsl --emit-version=300es" can only mean ESSL. */
        target->language = BL_EMIT_ESSL;
        version = find_version(BL_EMIT_ESSL, text);
    }
    if (!version) return refuse_version(options, name, log);
    target->version = version->value % FOR_VULKAN;
    target->vulkan = version->value > FOR_VULKAN;
    return true;
}

bool bl_target_has_fine_derivatives(bl_target target) {
    switch (target.language) {
    case BL_EMIT_ESSL: return false;
    case BL_EMIT_GLSL: return target.version >= 450;
    case BL_EMIT_HLSL: return !target.version || target.version >= 50;
    default: return true;
    }
}

bool bl_target_has_votes(bl_target target, const bl_options *options) {
    switch (target.language) {
    case BL_EMIT_SPV:
        if (options->spirv_version) return options->spirv_version >= 13;
        return options->environment != BL_VULKAN_1_0 && options->environment != BL_OPENGL_4_5;
    case BL_EMIT_GLSL: return target.version >= 430;
    case BL_EMIT_ESSL: return target.version >= 310;
    case BL_EMIT_HLSL: return target.version >= 60;
    default: return target.version >= 22;
    }
}

bool bl_target_is_opengl_text(bl_target target) {
    return (target.language == BL_EMIT_GLSL || target.language == BL_EMIT_ESSL) && !target.vulkan;
}

bool bl_target_is_legacy(bl_target target) {
    return bl_target_is_opengl_text(target) && target.version && target.version < 130;
}
