/* What a pipeline needs to know of a fragment shader to compile it, with no scene to draw it in. */
#ifndef WB_SCENE_SIGNATURE_H
#define WB_SCENE_SIGNATURE_H

#include "scene/reflect.h"

typedef struct wb_binding {
    wb_resource_kind kind;
    uint32_t set, binding, count; /* the count is 0 for an array of no fixed size */
} wb_binding;

enum { WB_MOST_LOCATIONS = 32 };

/* The outline of any fragment shader, whether or not the workbench could supply it. */
typedef struct wb_signature {
    char *entry_point;
    wb_binding *bindings;
    size_t binding_count;
    wb_scalar inputs[WB_MOST_LOCATIONS], outputs[WB_MOST_LOCATIONS]; /* WB_OTHER where unused */
} wb_signature;

/* Free the signature either way. */
bool wb_reflect_signature(const wb_bytes *spirv, wb_signature *signature, wb_error *error);
void wb_signature_free(wb_signature *signature);

/* The source of a vertex shader that feeds each input a value which no driver can fold. */
wb_bytes wb_feeding_shader(const wb_signature *signature);

#endif
