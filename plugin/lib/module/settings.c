#include "module/settings.h"

#include "base/spirv.h"

#include <string.h>

enum { VERSION_WITH_VOTES = 0x10300 };

static bool has_name(const bl_buffer *module, const char *name) {
    BL_EACH_INSTRUCTION (at, module)
        if (bl_opcode_of(at) == SpvOpName && strcmp((const char *)(at + 2), name) == 0) return true;
    return false;
}

/* A sampler that a dialect calls `texture` may bear a prefix in the module. */
static void add_samplers(const bl_buffer *module, const bl_buffer *given, bl_buffer *names) {
    const char *name = NULL;
    for (size_t i = 0; (name = bl_strings_at(given, i)); i++) {
        bl_buffer prefixed = {0};
        bl_buffer_print(&prefixed, BL_NAME_PREFIX "%s", name);
        bool is_prefixed = has_name(module, bl_buffer_text(&prefixed));
        bl_strings_intern(names, is_prefixed ? bl_buffer_text(&prefixed) : name);
        bl_buffer_free(&prefixed);
    }
}

static bool votes_already(const bl_buffer *module) {
    BL_EACH_INSTRUCTION (at, module)
        if (bl_opcode_of(at) == SpvOpCapability && at[1] == SpvCapabilityGroupNonUniformVote)
            return true;
    return false;
}

static bool allow_votes(bl_job *job, bl_buffer *module) {
    uint32_t *version = &bl_words_of(module)[BL_WORD_VERSION];
    bool has_version = job->target.language == BL_EMIT_SPV && *version >= VERSION_WITH_VOTES;
    if (!has_version && !bl_target_has_votes(job->target, job->options))
        return bl_error(&job->result->log, job->name, 0,
                        "-fbandlimit-subgroups=on needs a target with subgroup votes: "
                        "--target-env=vulkan1.1, GLSL 430, ESSL 310, HLSL 6.0, MSL 2.2, or later");
    if (*version < VERSION_WITH_VOTES) *version = VERSION_WITH_VOTES;
    return true;
}

bool bl_settings_for(bl_job *job, bl_buffer *module, bl_buffer *names, bl_settings *settings) {
    const bl_options *options = job->options;
    *settings = options->settings;
    settings->fine_derivatives =
        !options->coarse_derivatives && bl_target_has_fine_derivatives(job->target);
    settings->keep_helpers = job->target.language != BL_EMIT_SPV && !options->inlines_builtins;
    /* Shadertoy shows no alpha, and its shaders leave whatever they like there. */
    if (job->dialect.shadertoy && !settings->alpha) settings->alpha = BL_ALPHA_OPAQUE;
    settings->draws_a_colour |= job->dialect.shadertoy;
    settings->scopes = job->pragmas.scopes.data;
    settings->scope_count = BL_COUNT(&job->pragmas.scopes, bl_scope);
    add_samplers(module, &options->nearest, names);
    add_samplers(module, &job->pragmas.nearest, names);
    job->out_of_memory |= names->failed;
    settings->nearest = names->data;
    settings->nearest_count = BL_COUNT(names, char *);
    settings->subgroup_votes = options->subgroups == BL_SUBGROUPS_ON ||
                               (options->subgroups == BL_SUBGROUPS_AUTO && votes_already(module));
    return options->subgroups != BL_SUBGROUPS_ON || allow_votes(job, module);
}
