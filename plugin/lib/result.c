/* Reading a result. */
#include "source/job.h"

#include <stdlib.h>

bl_status bl_result_status(const bl_result *result) {
    return result ? result->status : BL_OUT_OF_MEMORY;
}

const void *bl_result_code(const bl_result *result, size_t *size) {
    bool ok = bl_result_status(result) == BL_OK;
    if (size) *size = ok ? result->code.size : 0;
    return ok ? bl_buffer_text(&result->code) : NULL;
}

const char *bl_result_text(const bl_result *result, bl_text which) {
    if (!result) return "";
    switch (which) {
    case BL_TEXT_DIAGNOSTICS: return bl_buffer_text(&result->log.text);
    case BL_TEXT_REPORT: return bl_buffer_text(&result->report);
    case BL_TEXT_SUMMARY: return bl_buffer_text(&result->summary);
    case BL_TEXT_REFLECTION: return bl_buffer_text(&result->reflection);
    case BL_TEXT_SITES: return bl_buffer_text(&result->sites);
    case BL_TEXT_DIAGNOSTICS_JSON: return bl_buffer_text(&result->log_json);
    }
    return "";
}

size_t bl_result_error_count(const bl_result *result) {
    return result ? result->log.errors : 0;
}

size_t bl_result_warning_count(const bl_result *result) {
    return result ? result->log.warnings : 0;
}

const char *bl_result_dependency(const bl_result *result, size_t index) {
    return result ? bl_strings_at(&result->dependencies, index) : NULL;
}

const char *bl_result_missing_file(const bl_result *result, size_t index) {
    return result ? bl_strings_at(&result->missing_files, index) : NULL;
}

void bl_result_destroy(bl_result *result) {
    if (!result) return;
    bl_clear_result(result);
    free(result);
}
