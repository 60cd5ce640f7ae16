#include "report.h"

#include "base/json.h"
#include "io.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static void say(reporter *to, const char *severity, const char *text) {
    if (!to->json) {
        fprintf(to->stream, "%s: %s: %s\n", to->program, severity, text);
        return;
    }
    json_t *line =
        must(json_pack("{s:i, s:n, s:b, s:[{s:s, s:n, s:n, s:o}]}", "version", 1, "source", "ok",
                       strcmp(severity, "error") != 0, "diagnostics", "severity", severity, "file",
                       "line", "message", bl_json_string(text)));
    bl_buffer written = {0};
    bl_json_write(&written, line, JSON_COMPACT);
    fputs(bl_buffer_text(&written), to->stream);
    bl_buffer_free(&written);
}

bool complain(reporter *to, const char *pattern, ...) {
    char text[8192];
    va_list arguments;
    va_start(arguments, pattern);
    vsnprintf(text, sizeof text, pattern, arguments); // NOLINT(clang-analyzer-valist.Uninitialized)
    va_end(arguments);
    say(to, "error", text);
    return false;
}

void caution(reporter *to, const char *text) {
    say(to, "warning", text);
}

void note(reporter *to, const char *text) {
    say(to, "note", text);
}

static void explain_unknown_stage(reporter *to, const char *name) {
    const char *dot = strrchr(name, '.');
    if (dot && (strcmp(dot, ".glsl") == 0 || strcmp(dot, ".hlsl") == 0))
        complain(to, "'%s': %s file encountered but no -fshader-stage specified ahead", name, dot);
    else if (strcmp(name, "<stdin>") == 0)
        complain(to, "'-': -fshader-stage required when input is from standard input \"-\"");
    else
        complain(to, "'%s': file not recognized: File format not recognized", name);
}

void report_result(reporter *to, const char *name, const bl_result *result) {
    if (bl_result_status(result) == BL_UNKNOWN_STAGE && !to->json) {
        explain_unknown_stage(to, name);
        return;
    }
    fputs(bl_result_text(result, to->json ? BL_TEXT_DIAGNOSTICS_JSON : BL_TEXT_DIAGNOSTICS),
          to->stream);
    to->errors += bl_result_error_count(result);
    to->warnings += bl_result_warning_count(result);
}

void report_totals(reporter *to) {
    if (!to->json && (to->warnings || to->errors)) {
        if (to->warnings)
            fprintf(to->stream, "%zu warning%s", to->warnings, to->warnings > 1 ? "s" : "");
        if (to->warnings && to->errors) fputs(" and ", to->stream);
        if (to->errors) fprintf(to->stream, "%zu error%s", to->errors, to->errors > 1 ? "s" : "");
        fputs(" generated.\n", to->stream);
    }
    to->errors = to->warnings = 0;
}
