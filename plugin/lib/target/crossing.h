/* What the files of the adapter for SPIRV-Cross share. Only they include this. */
#ifndef BL_LIB_CROSSING_H
#define BL_LIB_CROSSING_H

#include "base/spirv.h"
#include "target/cross.h"

#include <spirv_cross_c.h>

/* One module being turned into one language. */
typedef struct crossing {
    bl_target target;
    spvc_context context;
    spvc_compiler compiler;
    spvc_resources resources;
    bool has_source_names;         /* so the members of unnamed blocks are known to differ */
    const char *frag_coord_layout; /* that the text must declare; or NULL */
    const char *comments;          /* to follow the mark, each line with its start; or NULL */
    unsigned unnamed_blocks;
    bl_buffer fault; /* why it failed, if that was not SPIRV-Cross */
} crossing;

typedef struct resource_list {
    const spvc_reflected_resource *items;
    size_t count;
} resource_list;

static inline resource_list list_of(const crossing *c, spvc_resource_type type) {
    resource_list list = {0};
    spvc_resources_get_resource_list_for_type(c->resources, type, &list.items, &list.count);
    return list;
}

typedef struct resource_kind {
    spvc_resource_type type;
    const char *name;
    const char *hlsl_class; /* the letter of its register */
    const char *msl_class;
} resource_kind;

/* Ends with a NULL name. */
extern const resource_kind bl_resource_kinds[];

/* Close a crossing whether or not these two succeed. The second opens it too, and returns text that
 * lives as long as it does, or NULL. */
bool bl_crossing_open(crossing *c, const bl_buffer *module);
const char *bl_crossing_translate(crossing *c, const bl_options *options, const bl_buffer *module);
void bl_crossing_close(crossing *c);
/* For --varyings=location. */
#define BL_VARYING_PREFIX "bl_varying"
void bl_crossing_name_varyings(const crossing *c);
/* For --msl-slots=binding. Fails if two resources would share a slot, or Metal lacks one. */
bool bl_crossing_bind_slots(crossing *c);
/* Logs `what`, and why the crossing failed. Returns false. */
bool bl_crossing_refuse(bl_job *job, const crossing *c, const char *what);

#endif
