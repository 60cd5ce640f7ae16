/* What the parts of the writer share. Nothing outside them includes this. */
#ifndef BL_IR_WRITER_H
#define BL_IR_WRITER_H

#include "ir/build.h"
#include "ir/emit.h"
#include "ir/forms.h"
#include "ir/write.h"

/* A float that was taken from a vector. */
typedef struct bl_lane {
    uint32_t vector; /* an id */
    uint64_t source; /* the same for lanes of one vector */
    uint32_t index, width;
} bl_lane;

/* Variables of a loop, by index, that are written as one vector. */
typedef struct bl_lane_group {
    uint32_t at[4], count;
} bl_lane_group;

/* What was decided for text beside the shape of the graph. */
typedef struct bl_layout {
    BL_LIST(bl_lane_group) groups;
    bl_map group_of;  /* a loop's variable -> index + 1 */
    bl_map has_line;  /* nodes that are not part of their reader's expression */
    bl_map is_stored; /* nodes that get a variable, to cut a long expression */
    bl_map is_folded; /* nodes so short that they are spelled out wherever they are read */
    bl_map is_joint;  /* the first helper of each builtin that is written as one function */
} bl_layout;

/* As a recipe's opcode: bl_finite_or, of a vector, its stand-in and the limit. */
enum { BL_FINITE_OR = 0xFFFF };
/* Likewise: all results of a builtin, from its first helper's index and its arguments. */
enum { BL_JOINT_CALL = 0xFFFE };

/* A branch pays around this much work, in multiply-adds; what is in a loop counts for several. */
enum { BL_BRANCH_WORTH = 60, BL_TURNS_GUESSED = 8 };

typedef struct bl_writer {
    bl_graph *g;
    bl_arena *arena;
    const bl_module *m;
    uint32_t bound;
    /* What is added to each section of the module, and to the entry point's interface. */
    bl_words capabilities, imports, names, decorations, globals, code, interface;
    bl_words locals; /* the variables of the function being written */
    bl_layout layout;
    bl_ref truth[2];                        /* false and true */
    bl_ref **bodies;                        /* per helper: what its function gives, prepared */
    BL_LIST(const uint32_t *) declarations; /* of types and constants, old and new */
    bl_map declared;                        /* hash -> index + 1 */
    bl_map variables;                       /* table -> id */
    bl_map functions;                       /* helper -> id */
    bl_words helpers;                       /* those that have an id, in that order */
    uint32_t glsl, coord, nesting;
    bool has_votes, is_in_helper, keeps_stores;

    uint32_t *ids;            /* per node: its id, while the block being written can see it */
    bl_refs placed;           /* the nodes that have one, oldest first */
    bl_lane *lanes;           /* per node that has an id; of width 0 if it is no lane */
    BL_LIST(bl_lane) results; /* of loops; a loop's own id is its first index + 1 */
    uint32_t *held_in; /* per node that has an id: the variable that it was read from, or 0 */
    uint32_t *readers; /* per node */
    bool *is_open;     /* per node: a select whose branch is being written */
    uint32_t loops;    /* bit d: inside a loop at depth d */
} bl_writer;

/* prepare.c: `shader` says which roots are vectors, and may be NULL */
bl_refs bl_prepare(bl_graph *g, bl_refs roots, const bl_shader *shader, bl_layout *layout);

/* homes.c: a lookup that the source makes under a branch, and that is still read only there, gets
 * that branch back as its guard. Its `reached_if` is then that guard, and 0 for any other. */
void bl_restore_guards(bl_graph *g, bl_refs roots);

/* counted.c: the value of each result that is read, from a loop of the writer's shape */
bl_ref *bl_shape_loop(bl_graph *g, bl_ref loop, const bool *is_read);

/* lower.c */
/* The forms that a node is a result of, best first; or NULL. */
typedef const bl_form_result *bl_form_finder(const void *context, bl_ref ref);
/* `images`, unless NULL, gets what became of each node that is still written. */
bl_refs bl_lower(bl_graph *g, bl_refs roots, bl_form_finder *forms_of, const void *context,
                 bl_map *images);
/* bl_node_cost, for the lowered graph. */
uint32_t bl_written_cost(const bl_graph *g, bl_ref ref);

/* calls.c */
bl_refs bl_join_calls(bl_graph *g, bl_refs roots, bl_layout *layout);

/* vectors.c */
bl_refs bl_form_vectors(bl_graph *g, bl_refs roots, const bl_shader *shader, bl_layout *layout);

/* declare.c */
void bl_put(bl_writer *w, bl_words *to, uint32_t op, const uint32_t *words, size_t count);
void bl_put_text(bl_writer *w, bl_words *to, uint32_t op, uint32_t id, const char *text);
/* Writes an instruction with a result into the code, and returns its id. */
uint32_t bl_put_value(bl_writer *w, uint32_t op, uint32_t type, const uint32_t *words,
                      size_t count);
void bl_put_label(bl_writer *w, uint32_t label);
void bl_index_declarations(bl_writer *w);
/* The id of a type (`type` is 0) or a constant, which is declared if it is new. */
uint32_t bl_declare(bl_writer *w, uint32_t op, uint32_t type, const uint32_t *words, size_t count);
uint32_t bl_type_id(bl_writer *w, bl_type type);
/* The id of a recipe's type, which may be a plain one. */
uint32_t bl_recipe_type_id(bl_writer *w, uint32_t type);
/* The children of a recipe's type, as in module.h. */
uint32_t bl_children_of(const bl_writer *w, uint32_t type);
uint32_t bl_child_of(const bl_writer *w, uint32_t type, uint32_t index);
void bl_require(bl_writer *w, SpvCapability capability);
uint32_t bl_constant_id(bl_writer *w, bl_type type, uint32_t bits);
/* A new variable of the function being written, of a recipe's type. */
uint32_t bl_local(bl_writer *w, uint32_t type);
uint32_t bl_glsl_id(bl_writer *w);
uint32_t bl_coord_id(bl_writer *w);
uint32_t bl_table_id(bl_writer *w, uint32_t table);

/* node.c */
/* The id of a node that is placed, or that needs no place: a constant or a handle. */
uint32_t bl_id_of(bl_writer *w, bl_ref ref);
bool bl_needs_place(const bl_graph *g, bl_ref ref);
uint32_t bl_write_node(bl_writer *w, bl_ref ref);
/* Whether it is the two derivatives of one scalar, as a vector. */
bool bl_is_gradient(const bl_recipe *recipe);

/* pack.c */
uint32_t bl_cast(bl_writer *w, uint32_t id, uint32_t from, uint32_t to);
uint32_t bl_take_lane(bl_writer *w, bl_ref ref, bl_lane lane);
uint32_t bl_write_part(bl_writer *w, bl_ref ref);
/* The instruction whose whole result, of a recipe's type, these scalars are; or 0. */
bl_ref bl_whole_of(const bl_writer *w, uint32_t type, const bl_ref *refs, uint32_t count);
/* Builds a value of a recipe's type from the scalars at `*refs`, and moves past them. */
uint32_t bl_pack(bl_writer *w, uint32_t type, const bl_ref **refs);

/* name.c */
/* Gives each value of a rule that has no role the role of a value that reads it. */
void bl_spread_roles(bl_graph *g, bl_refs roots);
void bl_choose_lines(bl_graph *g, bl_refs roots, bl_layout *layout);
const char *bl_free_name(bl_writer *w, const char *name);
void bl_name_value(bl_writer *w, bl_ref ref, uint32_t id);
void bl_name_carried(bl_writer *w, const bl_loop *loop, uint32_t index, bool is_vector,
                     uint32_t id);

/* flow.c */
/* A node that takes one side or the other: a select of scalars or vectors, an && or an ||. */
typedef struct bl_choice_of {
    bl_ref condition;  /* 0 for any other node */
    uint32_t first[2]; /* the operand that is each side's first lane, or 0 for a constant */
    uint32_t width;
    bool is_rare; /* the condition is from bl_rarely */
} bl_choice_of;

bl_choice_of bl_choice_in(const bl_graph *g, bl_ref ref);
/* Whether it chooses by a condition from bl_branch_on. */
bool bl_is_promise(const bl_graph *g, bl_ref ref);
/* 1 or 0 if the operand is read only where the condition holds or fails; else -1. */
int bl_side_of_operand(const bl_choice_of *choice, uint32_t operand);
/* The same, but -1 too if no branch will skip the operand. */
int bl_branch_of_operand(const bl_choice_of *choice, uint32_t operand);
/* Places the roots, and whatever they need, in the block being written. */
void bl_place_nodes(bl_writer *w, const bl_ref *roots, uint32_t count);
void bl_set_id(bl_writer *w, bl_ref ref, uint32_t id);
void bl_forget_since(bl_writer *w, uint32_t placed_count);

/* loop.c */
/* The instruction that makes this comparison with the counter first, or 0. */
uint32_t bl_counter_test(bool is_negated, bl_op op, bool counter_is_second);
uint32_t bl_write_loop(bl_writer *w, bl_ref ref);

/* parameters.c */
bl_words bl_pass_by_value(bl_arena *arena, bl_words module);

#endif
