/* A file of functions as its compiler sees it: preprocessed, in GLSL or HLSL, and with the
 * declarations that its engine would add. */
#ifndef BL_LIB_UNIT_H
#define BL_LIB_UNIT_H

#include "function/godot.h"
#include "function/items.h"
#include "source/job.h"

typedef enum bl_engine { BL_ANY_ENGINE, BL_GODOT, BL_SHADERTOY } bl_engine;

typedef struct bl_unit {
    bl_job *job;
    bl_engine engine;
    bl_godot_modes godot;
    bool is_hlsl, is_for_vulkan;
    bl_dialect declared;
    bl_buffer text;
    bl_buffer items;   /* of bl_item */
    bl_buffer globals; /* of bl_declarator */
    bl_buffer strings;
} bl_unit;

/* Logs an error if it fails. Close the unit either way. */
bool bl_open_unit(bl_unit *unit, bl_job *job, const bl_buffer *source, bl_diagnostics *log);
void bl_close_unit(bl_unit *unit);
/* A string that lives as long as the unit. */
BL_PRINTF(2, 3) const char *bl_unit_format(bl_unit *unit, const char *format, ...);
/* NULL if there is none of this name. */
const bl_declarator *bl_find_global(const bl_unit *unit, bl_token name);
/* Whether code may assign to this global. */
bool bl_is_mutable(const bl_unit *unit, const bl_declarator *global);

/* A compile within a job, with options and a result of its own. It must not move. */
typedef struct bl_inner_job {
    bl_options options;
    bl_result result;
    bl_job job, *outer;
} bl_inner_job;

/* Starts with the outer job's options, for a fragment shader in the unit's language. */
void bl_begin_inner_job(bl_inner_job *inner, const bl_unit *unit);
void bl_end_inner_job(bl_inner_job *inner);

#endif
