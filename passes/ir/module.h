/* A SPIR-V module, indexed for reading. Every accessor checks its bounds and fails the run on a
 * malformed module, so readers need no checks of their own. */
#ifndef BL_IR_MODULE_H
#define BL_IR_MODULE_H

#include "ir/arena.h"

#include <spirv/unified1/spirv.h>
#include <stdbool.h>

typedef struct bl_instruction {
    const uint32_t *words;
    const bool *is_id; /* per word: whether it names an operand */
    uint32_t op, count, type, result;
    uint32_t file, line; /* the OpString and line of the OpLine in force; 0 when none */
    uint32_t next_note;  /* for a name or decoration: the next one on the same target */
} bl_instruction;

typedef struct bl_module {
    bl_arena *arena;
    const uint32_t *header;
    BL_LIST(bl_instruction) code;
    uint32_t first_function; /* index in `code` */
    bl_map definitions;      /* id -> index in `code` + 1 */
    bl_map notes;            /* id -> index + 1 of its first name or decoration */
    bl_map sizes;            /* type -> scalars in it */
} bl_module;

enum { BL_NO_MEMBER = -1, BL_MAX_SCALARS = 1 << 14 };

bl_module *bl_module_read(bl_arena *arena, const uint32_t *words, size_t count);

_Noreturn void bl_malformed(const bl_module *module, const char *what);
uint32_t bl_word(const bl_module *module, const bl_instruction *instruction, uint32_t index);
const char *bl_literal_text(const bl_module *module, const bl_instruction *instruction,
                            uint32_t index);
const bl_instruction *bl_definition(const bl_module *module, uint32_t id);
/* The variable or parameter that a pointer leads back to. */
const bl_instruction *bl_root_of(const bl_module *m, uint32_t id);

/* The fragment entry point with this number, or NULL. Those that share a function count once. */
const bl_instruction *bl_fragment_entry_point(const bl_module *module, uint32_t number);
/* Whether an entry point lists a variable in its interface. */
bool bl_lists_variable(const bl_instruction *entry_point, uint32_t variable);

/* NULL when there is none. `member` is BL_NO_MEMBER for the id itself. */
const char *bl_name_of(const bl_module *module, uint32_t id, int member);
const bl_instruction *bl_decoration(const bl_module *module, uint32_t id, SpvDecoration which);

/* Whether a name, which may be NULL, is from the source and not one of glslang's own. */
bool bl_is_source_name(const char *name);
/* The name of an extended instruction's set; empty for any other instruction. */
const char *bl_set_of(const bl_module *module, const bl_instruction *instruction);
bool bl_is_glsl_instruction(const bl_module *module, const bl_instruction *instruction);
/* Whether a variable has the decoration, or any member of its block does. */
bool bl_is_qualified(const bl_module *module, const bl_instruction *variable, SpvDecoration which);
/* Whether a variable is an array of textures, samplers or blocks. */
bool bl_is_descriptor_array(const bl_module *module, const bl_instruction *variable);
/* Whether a type is an image, a sampler or the two together. */
bool bl_is_resource(const bl_module *module, uint32_t type);

/* Types. A composite's children are its components, columns, elements or members. Whatever is not
 * a composite counts as one scalar; a type too large or of unknown length has BL_MAX_SCALARS. */
uint32_t bl_scalar_count(const bl_module *module, uint32_t type);
uint32_t bl_child_count(const bl_module *module, uint32_t type);
uint32_t bl_child_type(const bl_module *module, uint32_t type, uint32_t index);
uint32_t bl_child_offset(const bl_module *module, uint32_t type, uint32_t index);
uint32_t bl_scalar_type(const bl_module *module, uint32_t type, uint32_t scalar);
uint32_t bl_pointee(const bl_module *module, uint32_t pointer_type);

#endif
