/* jansson under the arena's rules: a failure jumps out, and must not leave a document behind. */
#ifndef BL_PLAN_JSON_H
#define BL_PLAN_JSON_H

#include "ir/arena.h"

#include <jansson.h>

typedef void bl_json_task(void *context, json_t *document);

/* Runs `task`, and releases `document` whether that returns or fails. A NULL document is taken
 * for a lack of memory. */
void bl_with_json(bl_arena *arena, json_t *document, bl_json_task *task, void *context);

#endif
