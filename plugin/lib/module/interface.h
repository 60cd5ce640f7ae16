/* The variables through which a module from glslang meets its host, each with what the source
 * said about it. */
#ifndef BL_LIB_INTERFACE_H
#define BL_LIB_INTERFACE_H

#include "source/outline.h"

#include <stdint.h>

/* By id: the types, constants, variables, access chains and composites, and all names. */
typedef struct bl_index {
    const uint32_t **definitions; /* NULL when out of memory */
    const char **names;
} bl_index;

bl_index bl_index_of(const bl_buffer *module);
/* "" if it has none. */
const char *bl_index_name(const bl_index *index, uint32_t id);
void bl_index_free(bl_index *index);

typedef enum bl_role {
    BL_ROLE_VARYING,
    BL_ROLE_LOOSE_UNIFORM,
    BL_ROLE_BLOCK,
    BL_ROLE_OPAQUE
} bl_role;

typedef struct bl_variable {
    uint32_t id, type; /* of the value, not the pointer */
    bl_role role;
    const char *name;               /* points into the module; a block's is that of its type */
    const bl_declaration *declared; /* NULL if the source does not declare it */
} bl_variable;

/* A buffer of bl_variable in the source's order, after any that the source does not declare. */
bl_buffer bl_variables_of(const bl_buffer *module, const bl_index *index,
                          const bl_outline *outline);

#endif
