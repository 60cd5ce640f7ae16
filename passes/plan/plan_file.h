/* Plan files: a front of plans, each with what it costs and the error that it leaves.
 * docs/tuning.md describes the format. */
#ifndef BL_PLAN_PLAN_FILE_H
#define BL_PLAN_PLAN_FILE_H

#include "rules/contract/plan.h"

/* A plan is applied to what it was tuned on: version 1 to facts that are not screened, and versions
 * 1 and 2 to colours that are not squeezed. */
enum { BL_PLAN_VERSION = 3 };

/* A site of the shader as it was tuned. */
typedef struct bl_tuned_site {
    const char *key, *file;
    uint32_t line;
} bl_tuned_site;

typedef struct bl_assignment {
    uint32_t site; /* among the file's */
    const bl_choice *choice;
} bl_assignment;

typedef struct bl_plan_point {
    float cost, error;
    BL_LIST(bl_assignment) assignments;
} bl_plan_point;

typedef struct bl_plan_file {
    uint32_t version;
    BL_LIST(bl_tuned_site) sites;  /* in order of key */
    BL_LIST(bl_plan_point) points; /* at least one */
    float default_cost;            /* 0; else the limit that stands where the user gives none */
} bl_plan_file;

/* Fails as BL_FAIL_INVALID, at the file `name`, unless all of the text is a sound plan. */
bl_plan_file bl_plan_file_read(bl_arena *arena, const char *name, const char *text, size_t size);

/* NULL if the file has none with this key. */
const bl_tuned_site *bl_plan_file_find(const bl_plan_file *file, const char *key);

/* The point of least error within the limit, or else the cheapest. A limit of 0 is the file's. */
const bl_plan_point *bl_plan_file_pick(const bl_plan_file *file, float max_cost);

/* A new object that spells a choice as the file does. */
struct json_t *bl_choice_json(const bl_choice *choice);

#endif
