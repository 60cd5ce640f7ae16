/* The IR: a graph of pure operations on scalars.
 *
 * Vectors, matrices, structs and arrays are taken apart, calls are inlined, and a branch becomes a
 * select of its two sides; the writer puts real branches back where they pay. Equal operations on
 * equal operands are one node, constants fold, and only what a result reads is ever written, so a
 * rule may build freely what nobody ends up needing.
 *
 * Nothing that reaches the output may depend on the numeric order of references: walk bl_cone's
 * order instead. In return, builder calls may nest in any way that C allows. */
#ifndef BL_IR_GRAPH_H
#define BL_IR_GRAPH_H

#include "ir/arena.h"
#include "ir/ops.h"
#include "ir/target.h"

typedef uint32_t bl_ref; /* 0 is no node */
typedef bl_words bl_refs;

static inline bool bl_has_ref(bl_refs list, bl_ref ref) {
    for (uint32_t i = 0; i < list.count; i++)
        if (list.at[i] == ref) return true;
    return false;
}

typedef struct bl_place {
    const char *file; /* NULL when unknown */
    uint32_t line;
    uint8_t scope; /* 0, or the tag of the pragma in force; see bl_lift_options */
} bl_place;

/* The lanes of a vector that the source named, or of one copy of it. */
typedef struct bl_named_vector {
    bl_ref lanes[4];
    struct bl_named_vector *latest_copy;
} bl_named_vector;

typedef struct bl_node {
    bl_op op;
    bl_type type;
    uint32_t imm, count;
    const bl_ref *args;
    uint64_t hash;  /* of the whole expression; the same in every run, and under edits elsewhere */
    uint32_t loops; /* bit d: reads a variable of the enclosing loop at depth d */
    bool varies;    /* may differ within a pixel, or between turns of a loop */
    bool diverges;  /* may differ between the pixels of one draw */
    bool unknown;   /* depends on BL_UNKNOWN */
    bool uses_quad; /* takes a derivative or a vote, itself or within its loop */
    bool is_exact;  /* `precise`: the driver may not fuse or reorder it */
    bool is_own;    /* the shader's, or a copy of that, and so not a rule's */
    bool is_rare;   /* a BL_BRANCH that few pixels take, for text */
    /* A loop that hashes its counter, and that a driver may unroll. The driver then folds the hash,
     * to other numbers than the GPU's own sine gives, and need not treat a copy alike. */
    bool hashes_counter;
    bl_ref reached_if; /* a filtered lookup: the condition under which the source makes it; or 0 */
    bl_place place;
    const struct bl_form_result *form; /* see forms.h; or NULL */
    const char *name; /* of the variable that held it in the source, for text; or NULL */
    uint8_t lane;     /* 1 to 4 if that was a vector */
    const char *role; /* what a rule made it for, such as "footprint", for text; or NULL */
    bool is_step;     /* it has no role of its own, and is a step towards the value that has this */
    struct bl_named_vector *vector; /* the same for the lanes of one such vector */
    bl_ref latest_copy;             /* by bl_remake_mapped */
    bool is_copy_reshaped;          /* that copy reads past one of its operands */
} bl_node;

typedef enum bl_recipe_kind {
    BL_RECIPE_HANDLE,   /* a pointer, image or sampler */
    BL_RECIPE_LOAD,     /* of an input, a uniform or a buffer */
    BL_RECIPE_FILTERED, /* a texture lookup with an explicit level or gradients */
    BL_RECIPE_IMPLICIT, /* one that takes derivatives itself */
    BL_RECIPE_FETCH,    /* of texels, unfiltered */
    BL_RECIPE_SMOOTH,   /* other maths, continuous */
    BL_RECIPE_OTHER
} bl_recipe_kind;

/* As an operand's type: the next argument, whatever it is. */
#define BL_AS_IT_IS UINT32_MAX

/* A scalar, vector or matrix type for a recipe, which the module need not have declared. */
#define BL_PLAIN_TYPES 0xFFFF0000u
static inline uint32_t bl_plain_type(bl_type scalar, uint32_t rows, uint32_t columns) {
    return BL_PLAIN_TYPES | (uint32_t)scalar << 8 | columns << 4 | rows;
}

typedef struct bl_operand {
    uint32_t type; /* a plain type or the module's, whose scalars are the next arguments; or 0 */
    uint32_t word; /* the literal, when `type` is 0 */
} bl_operand;

/* How to write an instruction that the graph does not look into. */
typedef struct bl_recipe {
    bl_recipe_kind kind;
    uint32_t opcode;
    uint32_t type; /* of the result; for an access chain, of what it points to */
    bool non_uniform;
    bool is_exact;
    uint32_t cost;    /* of a form, once the writer has made it whole; else 0 */
    const char *name; /* of what is loaded, such as "frame.time"; or NULL */
    const bl_operand *operands;
    uint32_t count;
} bl_recipe;

typedef struct bl_table {
    const bl_ref *values;
    uint32_t count;
} bl_table;

/* One result of a builtin, as an expression of BL_PARAM nodes. */
typedef struct bl_helper {
    const char *name;
    bl_ref result;
    bl_refs params;
    const char **param_names;
    const char *builtin;
    uint32_t lane, result_count; /* a builtin's helpers are consecutive */
} bl_helper;

typedef struct bl_graph {
    bl_arena *arena;
    BL_LIST(bl_node *) nodes;
    BL_LIST(bl_recipe *) recipes;
    BL_LIST(bl_table) tables;
    BL_LIST(bl_helper) helpers;
    bl_map interned;   /* hash -> node, recipe or table */
    bl_words stack;    /* bl_cone's, kept for its room */
    uint64_t repeated; /* the cost of what one line asked for again, as an unrolled loop does */
    uint32_t line, line_start; /* the line being worked on, and the first node made since */
    bool may_reorder;          /* what is being built is a rule's, which no hash depends on */
    bl_words visited;          /* bl_cone's marks */
    uint32_t visit;            /* the mark of the walk under way */
    uint32_t loop_vars;        /* how many there have been */
    bl_place place;            /* given to new nodes */
    bool is_exact;             /* given to every node that is asked for, new or not */
    bl_map unbranched;         /* keys: selects that the shader wrote as arithmetic on a step */
    bl_map factors;            /* such a select, if it was a product -> the step */
    bl_map scales_opaque;      /* keys: values that scale a whole vec4 whose last number is 1 */
    bl_map cut_short;          /* see bl_was_cut_short in turns.h */
    uint32_t reshapings;       /* how often a simplification has reached past an operand */
    const struct bl_module *module; /* whose types the recipes name; set by the lifter */
    bl_target_traits target;
    bl_map named_lines; /* bl_line_key -> a node with the name that is assigned there */
    struct bl_library *library;
    bool is_writing;   /* copies now keep their values, so no index can leave its range */
    bool keep_helpers; /* bl_builtin makes calls instead of inlining */
} bl_graph;

enum { BL_MAX_NODES = 400000 };

bl_graph *bl_graph_create(bl_arena *arena);

/* Stays valid as the graph grows. */
static inline const bl_node *bl_at(const bl_graph *g, bl_ref ref) {
    return g->nodes.at[ref];
}

/* The node as given, with no simplification. */
bl_ref bl_intern(bl_graph *g, bl_op op, bl_type type, uint32_t imm, const bl_ref *args,
                 uint32_t count);
/* The same, simplified where that is exact. */
bl_ref bl_make(bl_graph *g, bl_op op, bl_type type, uint32_t imm, const bl_ref *args,
               uint32_t count);
/* The operation of `ref` on other operands. An index that this moves is kept in range, and a loop
 * is sure to end. */
bl_ref bl_remake(bl_graph *g, bl_ref ref, const bl_ref *args);

uint32_t bl_line_key(bl_place place);
/* The role of a rule's result, where there is no better. */
#define BL_ROLE_MEAN "mean"
/* Returns `ref`. In text it will go by this role, unless it has one or is the shader's own. */
bl_ref bl_named(bl_graph *g, const char *role, bl_ref ref);
/* Gives `to` the name and the role of `from`, unless it has them. */
void bl_pass_name_on(bl_graph *g, bl_ref from, bl_ref to);

/* The graph's own copy, which is the same for equal recipes. */
const bl_recipe *bl_intern_recipe(bl_graph *g, const bl_recipe *recipe);
bl_ref bl_opaque(bl_graph *g, const bl_recipe *recipe, const bl_ref *args, uint32_t count);
const bl_recipe *bl_recipe_of(const bl_graph *g, bl_ref opaque);
/* How many arguments an operand of this type takes up. */
uint32_t bl_scalars_in(const bl_graph *g, uint32_t type);
/* values[index], for an index known to be in range. */
bl_ref bl_pick(bl_graph *g, bl_ref index, const bl_ref *values, uint32_t count);

/* A loop. Each turn works out `again` and the results from the variables; if `again` holds, the
 * variables take their next values and it goes round once more. Depth 0 is kept for loops that
 * rules put around the shader's own. */
typedef struct bl_loop {
    bl_ref again;
    const bl_ref *vars, *first, *next, *results;
    uint32_t var_count, result_count, depth;
} bl_loop;

enum { BL_MAX_LOOP_DEPTH = 31 };

/* Each call gives a new variable, so calls must be statements of their own. */
bl_ref bl_loop_var(bl_graph *g, bl_type type, uint32_t depth);
bl_ref bl_make_loop(bl_graph *g, const bl_loop *loop);
bl_ref bl_loop_result(bl_graph *g, bl_ref loop, uint32_t index);
bl_loop bl_loop_of(const bl_graph *g, bl_ref loop);

/* The nodes that a loop works out on each turn, less those of the loops within it. */
bl_refs bl_loop_body(bl_graph *g, bl_ref loop);

/* The nodes that the roots read, operands first. A node for which `stop` holds is left out, with
 * whatever is read only through it. `stop` may be NULL and must not walk the graph itself. */
typedef bool bl_stop(const void *context, bl_ref ref);
bl_refs bl_cone(bl_graph *g, const bl_ref *roots, uint32_t count, bl_stop *stop,
                const void *context);
/* A bl_stop for the keys of a bl_map. */
bool bl_stop_at_keys(const void *map, bl_ref ref);

/* What `map` makes of a node: itself, unless it is a key. */
bl_ref bl_mapped(const bl_map *map, bl_ref ref);
/* The operation of `ref` on its mapped operands. Only such a copy keeps the node's forms. */
bl_ref bl_remake_mapped(bl_graph *g, bl_ref ref, const bl_map *map);
/* Adds to `map` a copy of each node of `cone` that is not a key yet, on mapped operands. */
void bl_copy_cone(bl_graph *g, bl_refs cone, bl_map *map);

#endif
