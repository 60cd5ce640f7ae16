/* SPIRV-Cross, opened on one stage of a module: what reflect.c and signature.c share. */
#ifndef WB_SCENE_REFLECTOR_H
#define WB_SCENE_REFLECTOR_H

#include "scene/reflect.h"

#include <spirv_cross_c.h>

typedef struct wb_reflector {
    wb_error *error;
    wb_interface *interface; /* the one being filled in, if any */
    const wb_strings *values;
    spvc_context context;
    spvc_compiler compiler;
    spvc_resources declared, used;
    const char *entry_point; /* the first of the stage */
    size_t entry_point_count;
} wb_reflector;

/* Set the error first. Close it either way. */
bool wb_reflector_open(wb_reflector *r, const wb_bytes *spirv, wb_stage stage);
void wb_reflector_close(wb_reflector *r);

typedef struct wb_resource_list {
    const spvc_reflected_resource *items;
    size_t count;
} wb_resource_list;

wb_resource_list wb_list_resources(spvc_resources resources, spvc_resource_type kind);
wb_slot wb_slot_of(const wb_reflector *r, SpvId id, SpvDecoration decoration);
uint32_t wb_dimension_of(const wb_reflector *r, spvc_type type, unsigned index);
wb_type wb_describe_type(const wb_reflector *r, spvc_type handle);

#endif
