#include "plan/json.h"

#include <stdbool.h>
#include <string.h>

static BL_NOINLINE bool completes(bl_arena *arena, json_t *document, bl_json_task *task,
                                  void *context) {
    if (setjmp(arena->escape)) return false;
    task(context, document);
    return true;
}

void bl_with_json(bl_arena *arena, json_t *document, bl_json_task *task, void *context) {
    if (!document) bl_fail(arena, BL_FAIL_MEMORY, "out of memory");
    jmp_buf outer;
    memcpy(outer, arena->escape, sizeof outer);
    bool completed = completes(arena, document, task, context);
    memcpy(arena->escape, outer, sizeof outer);
    json_decref(document);
    if (!completed) longjmp(arena->escape, 1);
}
