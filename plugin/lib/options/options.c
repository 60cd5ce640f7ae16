/* The life of a set of options, and the calls that set what no flag can. */
#include "options/options.h"

#include "base/bounds.h"
#include "base/jsonc.h"
#include "options/values.h"

#include <stdlib.h>
#include <string.h>

bl_options *bl_options_create(void) {
    bl_options *options = calloc(1, sizeof *options);
    if (!options) return NULL;
    options->settings = bl_default_settings();
    options->entry_point = "main";
    return options;
}

void bl_options_destroy(bl_options *options) {
    if (!options) return;
    bl_buffer_free(&options->plan);
    bl_strings_free(&options->nearest);
    bl_strings_free(&options->functions);
    bl_strings_free(&options->constant_arguments);
    bl_buffer_free(&options->macros);
    bl_strings_free(&options->include_folders);
    bl_strings_free(&options->host_extensions);
    bl_buffer_free(&options->binding_bases);
    bl_buffer_free(&options->registers);
    bl_buffer_free(&options->limits);
    bl_strings_free(&options->strings);
    bl_buffer_free(&options->error);
    free(options);
}

bl_stage bl_stage_of_name(const char *name) {
    const char *extension = bl_extension(name);
    const bl_choice *stage = bl_choice_find(bl_stage_names, extension, strlen(extension));
    return stage && strlen(extension) <= strlen("rchit") ? (bl_stage)stage->value
                                                         : BL_STAGE_UNKNOWN;
}

const char *bl_options_keep(bl_options *options, const char *text, size_t length) {
    const char *copy = bl_strings_add(&options->strings, text, length);
    return copy ? copy : "";
}

bool bl_options_refuse(bl_options *options, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    bl_buffer_vprint(&options->error, format, arguments);
    va_end(arguments);
    return false;
}

bl_status bl_options_verdict(const bl_options *options, bool accepted) {
    if (options->plan.failed || options->macros.failed || options->include_folders.failed ||
        options->host_extensions.failed || options->binding_bases.failed ||
        options->registers.failed || options->limits.failed || options->nearest.failed ||
        options->strings.failed || options->functions.failed || options->constant_arguments.failed)
        return BL_OUT_OF_MEMORY;
    return accepted ? BL_OK : BL_BAD_OPTION;
}

const char *bl_options_error(const bl_options *options) {
    if (bl_options_verdict(options, true) == BL_OUT_OF_MEMORY) return "out of memory";
    return bl_buffer_text(&options->error);
}

void bl_options_set_reader(bl_options *options, bl_read_callback *read,
                           bl_release_callback *release, void *user) {
    options->read = read;
    options->release = release;
    options->user = user;
}

bl_status bl_options_set_plan(bl_options *options, const char *name, const char *json,
                              size_t size) {
    bl_buffer_truncate(&options->error, 0);
    if (size > BL_MIB(BL_MAX_FILE_MIB)) {
        bl_options_refuse(options, "the plan is over the size limit of %d MiB", BL_MAX_FILE_MIB);
        return BL_BAD_OPTION;
    }
    if (!name) name = "<plan>";
    bl_buffer_truncate(&options->plan, 0);
    bl_buffer_add(&options->plan, json, size);
    if (options->plan.size) bl_blank_json_extensions(options->plan.data);
    options->plan_path = NULL;
    options->settings.plan_name = bl_options_keep(options, name, strlen(name));
    options->settings.plan = json ? options->plan.data : NULL;
    options->settings.plan_size = size;
    return bl_options_verdict(options, true);
}
