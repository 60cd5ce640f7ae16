/* The uniforms that a flag may name: every member, read or not, of a block that the shader uses.
 * The host need not have bound any other block. */
#ifndef BL_IR_LIFT_UNIFORMS_H
#define BL_IR_LIFT_UNIFORMS_H

#include "ir/graph.h"
#include "ir/module.h"

/* `refs`, and then the scalars of each uniform that is a scalar or a vector outside any array.
 * One that the shader reads is the same node as in the shader's own graph. */
bl_refs bl_with_declared_uniforms(bl_graph *g, const bl_module *module, bl_refs refs);

#endif
