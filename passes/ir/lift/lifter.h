/* What the parts of the lifter share. Nothing outside them includes this. */
#ifndef BL_IR_LIFTER_H
#define BL_IR_LIFTER_H

#include "ir/build.h"
#include "ir/lift.h"
#include "ir/lift/path.h"

/* Into the shader's own variables: one of `offsets`, chosen by `choice`. Into an input, a uniform
 * or a buffer: `variable` and the indices so far. */
typedef struct bl_pointer {
    uint32_t type; /* of what it points to */
    bl_words offsets;
    bl_ref choice;
    uint32_t variable;
    bl_refs indices;
    bool non_uniform;
} bl_pointer;

typedef struct bl_value {
    const bl_ref *at;
    uint32_t count;
    const bl_pointer *pointer;
} bl_value;

/* The scalars of the shader's own variables, in pages that are copied when first written. */
typedef struct bl_memory {
    struct bl_page **pages;
    uint32_t page_count, owner;
} bl_memory;

/* Control on its way along an edge. */
typedef struct bl_flow {
    const bl_path *path; /* NULL when control never comes */
    bl_memory memory;
    bl_refs values; /* for the target's phis, or the function's result */
} bl_flow;
typedef BL_LIST(bl_flow) bl_flows;

typedef struct bl_block {
    uint32_t first, last; /* its label and its terminator in the module's code */
    uint32_t merge;       /* for a loop header, the block after the loop; else 0 */
    bool stays_rolled, hashes_counter;
    bl_flows arriving;
} bl_block;

/* Blocks are ordered so that only back edges lead backwards and each loop is one run of them. */
typedef struct bl_function {
    uint32_t first; /* its OpFunction */
    BL_LIST(bl_block) blocks;
    bl_map block_of_label; /* index + 1 */
    bl_words escaping;     /* values used outside the loop that defines them */
    bl_flows returning;
    bool is_running;
} bl_function;

typedef struct bl_lifter {
    bl_graph *g;
    bl_arena *arena;
    const bl_module *m;
    bl_lift_options options;
    bl_value *values;        /* by index in the module's code */
    bl_function **functions; /* likewise */
    bl_map escape_slots;     /* id -> slot + 1 */
    bl_map written; /* variables outside the shader that it changes; 0 for any other memory */
    bl_function *function;
    bl_flow now;
    uint32_t slot_count, global_slots, owner, loop_depth, nesting, steps;
    uint8_t caller_scope;
    bl_ref discarded;
    bl_map uniform_parts; /* 2 * condition + whether it holds -> what is uniform in that */
    BL_LIST(bl_operand) call_operands; /* of the call whose notes are being read */
    bl_refs call_arguments;
    struct bl_form *latest_call;
    bool keeps_body, reads_outputs;
    bool kills;             /* a discard has ended the invocation, and not only demoted it */
    uint32_t folded_hashes; /* how often a large constant has been cut to its fraction */
} bl_lifter;

/* lift.c */
bl_value bl_value_of(bl_lifter *l, uint32_t id);
bl_value bl_operand_value(bl_lifter *l, const bl_instruction *in, uint32_t word);
bl_ref bl_operand_scalar(bl_lifter *l, const bl_instruction *in, uint32_t word, bl_type type);
void bl_define(bl_lifter *l, const bl_instruction *in, bl_value value);
/* BL_HANDLE for whatever is not a 32-bit float or integer, or a boolean. */
bl_type bl_type_of_scalar(const bl_lifter *l, uint32_t type, uint32_t scalar);
/* Room for the scalars of a type, which the caller fills in through `*at`. */
bl_value bl_new_value(bl_lifter *l, uint32_t type, bl_ref **at);
bl_value bl_filled_value(bl_lifter *l, uint32_t type, bl_op op);
void bl_lift_instruction(bl_lifter *l, const bl_instruction *in);

/* blocks.c */
bl_function *bl_function_of(bl_lifter *l, uint32_t id);

/* flow.c */
bl_value bl_run_function(bl_lifter *l, uint32_t id, const bl_value *args, uint32_t count);
void bl_run_blocks(bl_lifter *l, uint32_t header, bl_flow entering, uint32_t end);
/* One flow for those from `first` on, which are taken off the list. */
bl_flow bl_join_flows(bl_lifter *l, bl_flows *flows, uint32_t first);
void bl_enter_nesting(bl_lifter *l);

/* loop.c */
void bl_run_loop(bl_lifter *l, uint32_t header, bl_flow entering);

/* memory.c */
bl_ref bl_read_slot(const bl_memory *memory, uint32_t slot);
void bl_write_slot(bl_lifter *l, bl_memory *memory, uint32_t slot, bl_ref value);
/* A view that later writes, to it or to the original, do not share. */
bl_memory bl_fork_memory(bl_lifter *l, const bl_memory *memory);
bl_words bl_differing_slots(bl_lifter *l, const bl_memory *a, const bl_memory *b);
bl_value bl_allocate(bl_lifter *l, uint32_t type);
bl_value bl_lift_variable(bl_lifter *l, const bl_instruction *in);
bl_value bl_access(bl_lifter *l, const bl_instruction *in);
bl_value bl_load(bl_lifter *l, bl_value from, uint32_t type);
void bl_store(bl_lifter *l, bl_value to, bl_value value);

/* guards.c */
typedef struct bl_guard {
    bl_ref test; /* it may run only where this holds */
    bl_ref key;  /* what stands for that in the hash, by which stored plans name values */
} bl_guard;

bl_guard bl_load_guard(bl_lifter *l, const bl_pointer *pointer);
/* `handle` is the instruction's image or pointer, or 0. */
bl_guard bl_instruction_guard(bl_lifter *l, bl_recipe_kind kind, bl_ref handle);

/* opaque.c */
/* The same pointer or handle, marked as one that may differ between invocations. */
bl_value bl_non_uniform(bl_lifter *l, bl_value value);
/* Notes that these scalars are the instruction's result, so that it can be written whole. */
void bl_keep_form(bl_lifter *l, const bl_instruction *in, bl_value result);
bl_ref bl_pointer_handle(bl_lifter *l, const bl_pointer *pointer);
bl_value bl_load_external(bl_lifter *l, const bl_pointer *pointer);
void bl_lift_opaque(bl_lifter *l, const bl_instruction *in);
/* The instruction runs only in the shader's own code, and its result is unknown. */
void bl_leave_in_place(bl_lifter *l, const bl_instruction *in);

/* names.c */
bool bl_is_note(const bl_lifter *l, const bl_instruction *variable);
/* Learns what a store through this pointer tells of the value. */
void bl_name_stored(bl_lifter *l, const bl_instruction *pointer, bl_value value);

/* composite.c and maths.c: false when the instruction is not theirs */
bool bl_lift_composite(bl_lifter *l, const bl_instruction *in);
bool bl_lift_maths(bl_lifter *l, const bl_instruction *in);

#endif
