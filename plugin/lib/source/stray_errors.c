#include "source/stray_errors.h"

#include "base/lexer.h"
#include "bl_dialect_sources.h"
#include "source/front_end.h"

#include <string.h>

/* Replaces the log by one error, at the first line that names the function, or else at the first
 * line of all. `name` and `message` may lie in the old log. */
static void blame(const bl_job *job, bl_diagnostics *log, bl_token name, bl_token message) {
    bl_cursor cursor = bl_cursor_at(&job->source, job->name);
    bl_token word;
    do word = bl_cursor_next(&cursor);
    while (word.kind &&
           (word.length != name.length || memcmp(word.text, name.text, name.length) != 0));
    if (!word.kind) cursor = bl_cursor_at(&job->source, job->name);
    bl_buffer file = {0};
    bl_buffer_add(&file, cursor.file, cursor.file_length);
    bl_diagnostics placed = {0};
    bl_error(&placed, bl_buffer_text(&file), word.kind ? word.line : 1, "'%.*s' : %.*s",
             (int)name.length, name.text, (int)message.length, message.text);
    bl_buffer_free(&file);
    bl_diagnostics_free(log);
    *log = placed;
}

static bl_token text_until(const char *text, const char *stops) {
    return (bl_token){.kind = BL_TOKEN_WORD, .text = text, .length = strcspn(text, stops)};
}

/* The linker writes "Linking fragment stage: MESSAGE:", and on the next line the function. */
static bool place_linker_error(const bl_job *job, bl_diagnostics *log) {
    const char *linking = strstr(bl_buffer_text(&log->text), "error: Linking ");
    const char *stage = linking ? strstr(linking, " stage: ") : NULL;
    const char *function = stage ? strstr(stage, ":     ") : NULL;
    if (!function) return false;
    blame(job, log, text_until(function + strlen(":     "), "(\n"),
          text_until(stage + strlen(" stage: "), ":\n"));
    return true;
}

/* Without its main, a source either has an error of its own, or lacks only an entry point. */
static void place_shadertoy_error(bl_job *job, bl_diagnostics *log) {
    const char *text = bl_buffer_text(&job->source);
    size_t size = job->source.size - strlen(bl_dialect_sources_find("shadertoy_main.glsl")->data);
    while (size && strchr(" \n", text[size - 1])) size--;
    bl_buffer_truncate(&job->source, size);
    bl_buffer module = {0};
    bl_diagnostics_free(log);
    bl_status status = bl_front_end(job, (bl_front_end_run){0}, &module, log);
    bl_job_release(job, &module);
    if (status == BL_OK || strstr(bl_buffer_text(&log->text), "error: Linking "))
        blame(job, log, text_until("mainImage", ""),
              text_until("Shadertoy calls void mainImage(out vec4, in vec2)", ""));
}

void bl_place_stray_errors(bl_job *job, bl_diagnostics *log) {
    if (job->source.failed || place_linker_error(job, log)) return;
    if (job->dialect.shadertoy) place_shadertoy_error(job, log);
}
