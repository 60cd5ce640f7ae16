/* From SPIR-V to the graph, by running the code on symbols. */
#ifndef BL_IR_LIFT_H
#define BL_IR_LIFT_H

#include "ir/graph.h"
#include "ir/module.h"

typedef struct bl_lift_options {
    /* The tag for a source line, or 0 to keep its caller's. May be NULL. */
    uint8_t (*scope_of)(const void *context, const char *file, uint32_t line);
    const void *context;
    /* Short loops with a break or a return are unrolled too. Plans of version 1 name the values of
     * a graph in which they are not. */
    bool unrolls_exits;
} bl_lift_options;

/* An output variable of floats that the shader writes. */
typedef struct bl_output {
    uint32_t variable, type;
    uint32_t first, count;    /* its scalars within the shader's colours */
    uint32_t location, index; /* 0 where none is given; index 1 is the second source of a blend */
} bl_output;

typedef struct bl_shader {
    bl_graph *g;
    const bl_module *module;
    const bl_instruction *entry_point;
    BL_LIST(bl_output) outputs;
    bl_refs colours;
    bl_ref discarded; /* the condition for it */
    /* The shader does more than the graph holds: it stores, writes depth, or uses an instruction
     * that we cannot repeat. Its own code must then still run, once. */
    bool keeps_body;
    bool reads_outputs;
    const char *left_out; /* why a colour output is missing from `outputs`; or NULL */
    bl_place left_out_at;
} bl_shader;

bl_shader bl_lift_shader(bl_graph *g, const bl_module *module, const bl_instruction *entry_point,
                         const bl_lift_options *options);

/* A pure function of floats: its results in terms of one BL_PARAM per scalar that it takes. */
bl_refs bl_lift_function(bl_graph *g, const bl_module *module, uint32_t function, bl_refs *params);

#endif
