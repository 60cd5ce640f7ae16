/* What the parts of the writer share. Nothing outside them includes this. */
#ifndef BL_IR_WRITER_H
#define BL_IR_WRITER_H

#include "ir/build.h"
#include "ir/forms.h"
#include "ir/write.h"

typedef struct bl_writer {
    bl_graph *g;
    bl_arena *arena;
    const bl_module *m;
    uint32_t bound;
    /* What is added to each section of the module, and to the entry point's interface. */
    bl_words capabilities, imports, names, decorations, globals, code, interface;
    BL_LIST(const uint32_t *) declarations; /* of types and constants, old and new */
    bl_map declared;                        /* hash -> index + 1 */
    bl_map variables;                       /* table -> id */
    bl_map functions;                       /* helper -> id */
    bl_words helpers;                       /* those that have an id, in that order */
    uint32_t glsl, coord, label, nesting;
    bool has_votes, is_in_helper, keeps_stores;

    uint32_t *ids;    /* per node: its id, while the block being written can see it */
    bl_refs placed;   /* the nodes that have one, oldest first */
    bl_words results; /* the ids of loop results; a loop's own id is its first index + 1 */
    bool *is_open;    /* per node: a select whose branch is being written */
    uint32_t loops;   /* bit d: inside a loop at depth d */
} bl_writer;

#define BL_WORDS(...)                                                                              \
    (uint32_t[]){__VA_ARGS__}, sizeof((uint32_t[]){__VA_ARGS__}) / sizeof(uint32_t)

/* prepare.c */
bl_refs bl_prepare(bl_graph *g, bl_refs roots);

/* lower.c */
/* The forms that a node is a result of, best first; or NULL. */
typedef const bl_form_result *bl_form_finder(const void *context, bl_ref ref);
/* bl_node_cost, for the lowered graph. */
uint32_t bl_written_cost(const bl_graph *g, bl_ref ref);
bl_refs bl_lower(bl_graph *g, bl_refs roots, bl_form_finder *forms_of, const void *context);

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
uint32_t bl_glsl_id(bl_writer *w);
uint32_t bl_coord_id(bl_writer *w);
uint32_t bl_table_id(bl_writer *w, uint32_t table);

/* node.c */
/* The id of a node that is placed, or that needs no place: a constant or a handle. */
uint32_t bl_id_of(bl_writer *w, bl_ref ref);
bool bl_needs_place(const bl_graph *g, bl_ref ref);
/* Keeps the driver from fusing or reordering an instruction. */
void bl_keep_exact(bl_writer *w, uint32_t id);
uint32_t bl_write_node(bl_writer *w, bl_ref ref);
/* Builds a value of a module's type from the scalars at `*refs`, and moves past them. */
uint32_t bl_pack(bl_writer *w, uint32_t type, const bl_ref **refs);

/* name.c */
void bl_name_value(bl_writer *w, bl_ref ref, uint32_t id);

/* flow.c */
/* Places the roots, and whatever they need, in the block being written. */
void bl_place_nodes(bl_writer *w, const bl_ref *roots, uint32_t count);
void bl_forget_since(bl_writer *w, uint32_t placed_count);

#endif
