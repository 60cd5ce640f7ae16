/* Everything of ours that reads source text: the decoder, the limits, the dialects, the pragmas,
 * and the reader of the front end's messages. glslang is left out, since it is not ours to fix. */
#include "base/encoding.h"
#include "fuzz.h"
#include "source/dialect.h"
#include "source/pragmas.h"
#include "source/shape.h"
#include "target/literals.h"

#include <stdlib.h>

static void translate(bl_buffer *text, const bl_options *options, bl_stage stage) {
    bl_dialect dialect = bl_dialect_declared(options, text);
    bl_outline outline = bl_outline_text(text);
    if (bl_dialect_is_foreign(&dialect, options, &outline, false)) {
        bl_buffer out = {0};
        bl_dialect_adopt(&dialect, options, &outline);
        dialect.stage = stage;
        bl_dialect_soften(&dialect, text, true);
        bl_dialect_translate(&dialect, &outline, text, true, &out);
        bl_shorten_literals(&out);
        bl_dialect_restore(&dialect, &out);
        bl_buffer_free(&out);
    }
    bl_outline_free(&outline);
}

static void scan_pragmas(const bl_buffer *text, const bl_options *options, bl_diagnostics *log) {
    bl_pragmas pragmas = {0};
    bl_pragmas_scan(text, "a", options, &pragmas, log);
    for (size_t i = 0; i < BL_COUNT(&pragmas.scopes, bl_scope); i++) {
        bl_scope scope = BL_ITEMS(&pragmas.scopes, bl_scope)[i];
        if (!scope.file || scope.first_line > scope.last_line) abort();
    }
    bl_pragmas_free(&pragmas);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    bl_options options = {.emit = size % 3 ? BL_EMIT_SPV : BL_EMIT_ESSL};
    bl_buffer text = {0};
    bl_diagnostics log = {0};
    bl_decode_text(data, size, &text);
    bl_check_macros(&text, "a", &log);
    bl_check_depth(&text, "a", &log);
    scan_pragmas(&text, &options, &log);
    bl_buffer_add_all(&log.text, &text);
    json_t *json = bl_diagnostics_to_json(&log, "a", &(bl_buffer){0}, false);
    if (!json) abort();
    json_decref(json);
    translate(&text, &options, size % 2 ? BL_STAGE_VERTEX : BL_STAGE_FRAGMENT);
    bl_diagnostics_free(&log);
    bl_buffer_free(&text);
    return 0;
}
