/* The fragment shader that stands in for a function's callers, since the pass filters only shaders.
 *
 * Each scalar or vector of an argument is one of its inputs, and so is each global that the host
 * may have set. Each scalar or vector of floats in a result is an output, shaped as a colour. */
#ifndef BL_LIB_HARNESS_H
#define BL_LIB_HARNESS_H

#include "function/types.h"

#define BL_INPUT_STEM "bl_Arg"
#define BL_OUTPUT_STEM "bl_Result"
/* The variable that holds what the function returns. */
#define BL_RETURNED "bl_Returned"

typedef enum bl_supply { BL_VARYING, BL_CONSTANT, BL_RESOURCE, BL_POSITION } bl_supply;

typedef struct bl_input {
    bl_supply supply;
    const char *type, *name;
    const char *last_name; /* of the parameter, field or global */
    const char *take;      /* the statement that hands it to the function */
    const char *value;     /* the expression for it, within the function */
    unsigned size;
    bool is_of_matrix;
    uint32_t length; /* of an array of resources */
} bl_input;

typedef struct bl_output_value {
    const char *type, *name;
    const char *value; /* the expression for it, after the call */
    const char *give;  /* the statement that hands it to the function's caller */
    unsigned size;
} bl_output_value;

typedef enum bl_subject_kind {
    BL_PLAIN_FUNCTION,
    BL_MAIN_IMAGE,    /* Shadertoy's, which gets the pixel's position and draws a colour */
    BL_GODOT_FRAGMENT /* whose arguments and results are built-in variables */
} bl_subject_kind;

typedef struct bl_harness {
    bl_unit *unit;
    const bl_item *function;
    bl_subject_kind kind;
    bl_declarator result; /* with no type if it is void */
    bl_buffer parameters; /* of bl_declarator */
    bl_buffer reach;      /* of bl_item */
    bl_buffer inputs;     /* of bl_input */
    bl_buffer outputs;    /* of bl_output_value */
    bool
        has_exact_results; /* integers or booleans, which are no outputs, as they have no average */
    bl_alpha alpha;
    const char *refusal; /* why the function cannot be filtered; or NULL */
} bl_harness;

/* `written` is the function as its author wrote it, whose comments may mark parameters; or NULL. */
bl_harness bl_harness_for(bl_unit *unit, const bl_item *function, const bl_item *written);
void bl_free_harness(bl_harness *harness);
/* Records the first reason. Returns false. */
bool bl_refuse(bl_harness *harness, const char *why);

/* Adds the shader for the pass. */
void bl_write_harness(const bl_harness *harness, bl_buffer *out);
/* Adds a shader that draws the first result, and whose inputs have the names of the parameters. */
void bl_write_preview(const bl_harness *harness, bl_buffer *out);

#endif
