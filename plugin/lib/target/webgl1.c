#include "target/webgl1.h"

#include "base/lexer.h"
#include "base/spirv.h"

#include <string.h>

bool bl_webgl1_applies(const bl_job *job, const bl_buffer *module) {
    return job->target.language == BL_EMIT_ESSL && job->target.version == 100 && module->size &&
           bl_spirv_is_marked(module) && bl_spirv_has_fragment_stage(module);
}

/* The next extension that the text needs. One inside an #if is only used if it is there. */
static bl_token next_extension(bl_lexer *lexer) {
    int depth = 0;
    for (bl_token token; (token = bl_next_token(lexer)).kind;) {
        if (token.kind != BL_TOKEN_DIRECTIVE) continue;
        bl_lexer words = bl_lex_directive(token);
        bl_token name = bl_next_token(&words);
        depth += bl_token_starts(name, "if") - bl_token_is(name, "endif");
        if (!depth && bl_token_is(name, "extension")) return bl_next_token(&words);
    }
    return (bl_token){0};
}

static bool needs_extension(const bl_buffer *text, bl_token wanted) {
    bl_lexer lexer = bl_lex(text);
    for (bl_token name; (name = next_extension(&lexer)).kind;)
        if (name.length == wanted.length && memcmp(name.text, wanted.text, name.length) == 0)
            return true;
    return false;
}

static const char *after_version(const bl_buffer *text) {
    const char *start = bl_buffer_text(text), *end = strchr(start, '\n');
    return end ? end + 1 : start;
}

static void guard_new_extensions(bl_job *job, const bl_buffer *plain) {
    bl_buffer *filtered = &job->result->code, condition = {0}, both = {0};
    bl_lexer lexer = bl_lex(filtered);
    for (bl_token name; (name = next_extension(&lexer)).kind;)
        if (!needs_extension(plain, name))
            bl_buffer_print(&condition, "%sdefined(%.*s)", condition.size ? " && " : "",
                            (int)name.length, name.text);
    if (condition.size) {
        bl_buffer_print(&both,
                        "#version 100\n#if %s && defined(GL_FRAGMENT_PRECISION_HIGH)\n%s#else\n"
                        "// Unfiltered.\n#ifndef GL_FRAGMENT_PRECISION_HIGH\n"
                        "#define highp mediump\n#endif\n%s#endif\n",
                        bl_buffer_text(&condition), after_version(filtered), after_version(plain));
        bl_buffer_take(filtered, &both);
    }
    bl_job_release(job, &condition);
}

static void leave_unfiltered(bl_job *job, bl_result *plain, const char *why) {
    bl_result *result = job->result;
    bl_buffer_take(&result->code, &plain->code);
    bl_buffer_take(&result->reflection, &plain->reflection);
    bl_buffer_truncate(&result->summary, 0);
    bl_diagnostics_free(&result->log);
    bl_diagnostics_merge(&result->log, &plain->log);
    if (result->report.size) {
        bl_buffer_truncate(&result->report, 0);
        bl_buffer_add_text(&result->report, "left unfiltered, for WebGL 1\n");
    }
    bl_warning(&result->log, job->options, job->name, 0,
               "left unfiltered: WebGL 1 would refuse the filtered code (%s); "
               "--emit-version=300 has no such limit",
               why);
}

/* A shader that WebGL 1 refuses even when plain is for an OpenGL ES driver, which is less strict.
 */
static void settle(bl_job *job, bool written, bl_result *plain) {
    bl_buffer why = {0}, ignored = {0};
    if (!written) bl_buffer_add_text(&why, "ESSL 1.00 cannot express it");
    bool keep = written && (bl_webgl1_accepts(bl_buffer_text(&job->result->code), &why) ||
                            !bl_webgl1_accepts(bl_buffer_text(&plain->code), &ignored));
    if (keep)
        guard_new_extensions(job, &plain->code);
    else
        leave_unfiltered(job, plain, bl_buffer_text(&why));
    bl_job_release(job, &why);
    bl_job_release(job, &ignored);
}

bool bl_webgl1_settle(bl_job *job, bool written, bl_result *plain) {
    job->out_of_memory |= !plain || plain->status == BL_OUT_OF_MEMORY;
    bool has_plain = plain && plain->status == BL_OK;
    if (has_plain) settle(job, written, plain);
    bl_result_destroy(plain);
    return written || has_plain;
}
