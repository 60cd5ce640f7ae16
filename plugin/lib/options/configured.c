#include "options/configured.h"

#include "base/config.h"
#include "options/files.h"
#include "platform/relative.h"

#include <stdlib.h>

static const char *judge(void *trial, const char *flag) {
    return bl_options_set(trial, flag) == BL_OK ? NULL : bl_options_error(trial);
}

static void copy_options(const bl_options *given, bl_options *copy) {
    *copy = *given;
    copy->config_path = NULL;
    copy->strings = copy->error = copy->nearest = (bl_buffer){0};
    const char *name;
    for (size_t i = 0; (name = bl_strings_at(&given->nearest, i)); i++)
        bl_strings_intern(&copy->nearest, name);
}

/* Returns false if memory ran out. Nothing in the file undoes -fbandlimit=off. */
static bool apply(const bl_config *config, const bl_options *given, const char *shader,
                  bl_options *options) {
    if (given->settings.mode == BL_MODE_OFF) return true;
    char *name = bl_path_from(given->config_path, shader, !given->read);
    if (!name) return false;
    bl_buffer flags = {0};
    bl_config_flags(config, given->config_path, name, &flags);
    bool ok = !flags.failed;
    const char *flag;
    for (size_t i = 0; ok && (flag = bl_strings_at(&flags, i)); i++)
        ok = bl_options_set(options, flag) == BL_OK;
    bl_verdict verdict = bl_config_verdict(config, name);
    if (options->settings.mode == BL_MODE_OFF)
        options->why_off = "the config file gives it -fbandlimit=off";
    else if (verdict == BL_REFUSED)
        options->why_off = "the config file refuses it";
    else if (verdict == BL_UNDECIDED && bl_config_takes_only_approved(config))
        options->why_off = "the config file does not approve it";
    if (options->why_off) options->settings.mode = BL_MODE_OFF;
    bl_strings_free(&flags);
    free(name);
    return ok;
}

static bool read_and_apply(const bl_buffer *text, const bl_options *given, const char *shader,
                           bl_options *options, bl_diagnostics *log) {
    bl_config config = {0};
    bl_options *trial = bl_options_create();
    bool ok = trial && bl_config_read(&config, text, judge, trial) &&
              apply(&config, given, shader, options);
    if (config.fault.size)
        bl_error(log, given->config_path, config.fault_line, "%s", bl_buffer_text(&config.fault));
    else if (!ok)
        log->text.failed = true;
    bl_config_free(&config);
    bl_options_destroy(trial);
    return ok;
}

bool bl_configure(const bl_options *given, const char *shader, bl_configured *out,
                  bl_diagnostics *log) {
    copy_options(given, &out->options);
    bl_buffer text = {0};
    int error = bl_read_text(given, given->config_path, &text);
    out->was_read = !error;
    bool ok = error ? bl_error(log, given->config_path, 0, "cannot read the config file: %s",
                               bl_read_error(error))
                    : read_and_apply(&text, given, shader, &out->options, log);
    bl_buffer_free(&text);
    return ok;
}

void bl_configured_free(bl_configured *configured) {
    bl_strings_free(&configured->options.strings);
    bl_strings_free(&configured->options.nearest);
    bl_buffer_free(&configured->options.error);
}
