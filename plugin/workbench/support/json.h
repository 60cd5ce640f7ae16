/* The JSON files that the workbench reads and writes, through jansson. */
#ifndef WB_SUPPORT_JSON_H
#define WB_SUPPORT_JSON_H

#include "support/error.h"

#include <jansson.h>

/* Reads an object whose "version" is from 1 to `newest`. It may have comments and trailing commas.
 * `kind` names the format in messages. */
json_t *wb_json_load(const char *path, const char *kind, int newest, wb_error *error);

/* Writes indented JSON to a file, or to standard output for "-", and releases `value`. */
bool wb_json_save(const char *path, json_t *value, wb_error *error);

/* null for a figure that is NaN, which is how the workbench marks "not measured". */
json_t *wb_json_figure(double value);
void wb_json_set_figure(json_t *object, const char *key, double value);
/* Accepts any bytes: what is not UTF-8 becomes '?'. */
json_t *wb_json_text(const char *text);

#endif
