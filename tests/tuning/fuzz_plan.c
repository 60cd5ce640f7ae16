/* The plan file's parser. It must refuse with a reason, or give a plan that is safe to apply. */
#include "../fuzz/fuzz.h"
#include "plan/plan_file.h"

#include <math.h>
#include <stdlib.h>

static void check_point(const bl_plan_file *file, const bl_plan_point *point) {
    for (uint32_t i = 0; i < point->assignments.count; i++) {
        bl_assignment a = point->assignments.at[i];
        const bl_choice *c = a.choice;
        if (a.site >= file->sites.count || !c->rule) abort();
        if (c->samples > BL_MAX_SAMPLES || (bl_is_of_family(c, BL_SAMPLES) && !c->samples)) abort();
        if (!(c->fade_rate >= 0) || !isfinite(c->fade_rate) || !isfinite(c->far_mean)) abort();
        if (bl_plan_file_find(file, file->sites.at[a.site].key) != &file->sites.at[a.site]) abort();
    }
}

static void __attribute__((noinline)) parse(bl_arena *arena, const uint8_t *data, size_t size) {
    if (setjmp(arena->escape)) {
        if (arena->failure == BL_FAIL_INVALID && (!arena->reason[0] || !arena->file)) abort();
        return;
    }
    bl_plan_file file = bl_plan_file_read(arena, "fuzz.json", (const char *)data, size);
    for (uint32_t i = 0; i < file.points.count; i++) check_point(&file, &file.points.at[i]);
    check_point(&file, bl_plan_file_pick(&file, 0));
    check_point(&file, bl_plan_file_pick(&file, 2));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    bl_arena *arena = bl_arena_create();
    if (arena) parse(arena, data, size);
    bl_arena_destroy(arena);
    return 0;
}
