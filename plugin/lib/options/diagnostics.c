#include "options/diagnostics.h"

#include <stdlib.h>
#include <string.h>

bl_buffer bl_shown_name(const char *path) {
    bl_buffer name = {0};
    for (const char *at = path; *at; at++) {
        if (*at == '"' || (unsigned char)*at < ' ')
            bl_buffer_print(&name, "%%%02X", (unsigned)*at);
        else
            bl_buffer_add(&name, at, 1);
    }
    return name;
}

BL_PRINTF(5, 0)
static void add(bl_diagnostics *log, bool is_error, const char *file, uint32_t line,
                const char *format, va_list arguments) {
    bl_buffer_add_text(&log->text, file);
    if (line) bl_buffer_print(&log->text, ":%u", line);
    bl_buffer_add_text(&log->text, is_error ? ": error: " : ": warning: ");
    bl_buffer_vprint(&log->text, format, arguments);
    bl_buffer_add_text(&log->text, "\n");
    *(is_error ? &log->errors : &log->warnings) += 1;
}

bool bl_error(bl_diagnostics *log, const char *file, uint32_t line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add(log, true, file, line, format, arguments);
    va_end(arguments);
    return false;
}

void bl_warning(bl_diagnostics *log, const bl_options *options, const char *file, uint32_t line,
                const char *format, ...) {
    if (options->no_warnings) return;
    va_list arguments;
    va_start(arguments, format);
    add(log, options->warnings_are_errors, file, line, format, arguments);
    va_end(arguments);
}

void bl_diagnostics_merge(bl_diagnostics *log, bl_diagnostics *other) {
    bl_buffer_add_all(&log->text, &other->text);
    log->errors += other->errors;
    log->warnings += other->warnings;
    bl_diagnostics_free(other);
}

void bl_diagnostics_free(bl_diagnostics *log) {
    bl_buffer_free(&log->text);
    *log = (bl_diagnostics){0};
}

/* The front end gives only text, so the JSON is read back from it. */

static const char *find_in(const char *text, size_t length, const char *word) {
    for (size_t size = strlen(word), i = 0; i + size <= length; i++)
        if (memcmp(text + i, word, size) == 0) return text + i;
    return NULL;
}

/* Takes a closing ":123" off a place. Returns 0 if there is none. */
static long take_number(const char *place, size_t *length) {
    size_t start = *length;
    while (start && place[start - 1] >= '0' && place[start - 1] <= '9') start--;
    if (start == *length || !start || place[start - 1] != ':') return 0;
    *length = start - 1;
    return strtol(place + start, NULL, 10);
}

static json_t *entry(const char *severity, json_t *file, long line, json_t *message) {
    return json_pack("{s:s, s:o, s:o, s:o}", "severity", severity, "file", file, "line",
                     line ? json_integer(line) : json_null(), "message", message);
}

static json_t *real_path(const char *shown, size_t length, const char *name,
                         const bl_buffer *others) {
    for (size_t i = 0; name; name = bl_strings_at(others, i++)) {
        bl_buffer candidate = bl_shown_name(name);
        bool same =
            candidate.size == length && memcmp(bl_buffer_text(&candidate), shown, length) == 0;
        bl_buffer_free(&candidate);
        if (same) return bl_json_string(name);
    }
    return bl_json_text(shown, length);
}

static json_t *parse_line(const char *text, size_t length, const char *name,
                          const bl_buffer *others, bool ok) {
    const char *error = find_in(text, length, ": error: ");
    const char *warning = find_in(text, length, ": warning: ");
    const char *mark = error && (!warning || error < warning) ? error : warning;
    if (!mark)
        return entry(ok ? "note" : "error", bl_json_string(name), 0, bl_json_text(text, length));
    const char *severity = mark == error ? "error" : "warning";
    const char *message = mark + strlen(severity) + strlen(": : ");
    size_t place = (size_t)(mark - text);
    long line = take_number(text, &place);
    return entry(severity, real_path(text, place, name, others), line,
                 bl_json_text(message, length - (size_t)(message - text)));
}

json_t *bl_diagnostics_to_json(const bl_diagnostics *log, const char *name, const bl_buffer *others,
                               bool ok) {
    json_t *list = json_array();
    for (const char *at = bl_buffer_text(&log->text); *at;) {
        size_t length = strcspn(at, "\n");
        if (length) json_array_append_new(list, parse_line(at, length, name, others, ok));
        at += length + (at[length] == '\n');
    }
    return json_pack("{s:i, s:o, s:b, s:o}", "version", 1, "source", bl_json_string(name), "ok", ok,
                     "diagnostics", list);
}

/* A line starts with "file:123: ", or is about the whole shader. */
static json_t *parse_report_line(const char *text, size_t length, const char *name,
                                 const bl_buffer *others) {
    const char *end = text + length, *mark = text;
    for (; (mark = find_in(mark, (size_t)(end - mark), ": ")); mark++) {
        size_t place = (size_t)(mark - text);
        long line = take_number(text, &place);
        if (text + place == mark) continue;
        return json_pack("{s:o, s:o, s:o}", "file",
                         line ? real_path(text, place, name, others) : json_null(), "line",
                         line ? json_integer(line) : json_null(), "text",
                         bl_json_text(mark + 2, (size_t)(end - mark) - 2));
    }
    return json_pack("{s:n, s:n, s:o}", "file", "line", "text", bl_json_text(text, length));
}

json_t *bl_report_to_json(const bl_buffer *report, const char *name, const bl_buffer *others) {
    json_t *list = json_array();
    for (const char *at = bl_buffer_text(report); *at;) {
        size_t length = strcspn(at, "\n");
        if (length) json_array_append_new(list, parse_report_line(at, length, name, others));
        at += length + (at[length] == '\n');
    }
    return list;
}
