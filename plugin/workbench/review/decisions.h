/* The config file, as a review reads and writes it. Writing changes only the entries that were
 * decided, so the team's comments and layout stay. */
#ifndef WB_REVIEW_DECISIONS_H
#define WB_REVIEW_DECISIONS_H

#include "base/config.h"
#include "support/error.h"

/* A file that is not there is an error, unless `may_be_new`. Free the config either way. */
bool wb_read_decisions(const char *path, bool may_be_new, bl_config *config, wb_error *error);

/* `shaders` is as the file's own member of that name. Each decision replaces the old one, and costs
 * are added to those that the entry has. The file is replaced in one step, or not at all. */
bool wb_record_decisions(const char *path, json_t *shaders, wb_error *error);

#endif
