/* Just enough SPIR-V editing for resample.c and tally.c. The truth, the rival and the cost judge
 * the pass, so they share no code with it. */
#ifndef WB_REWRITE_MODULE_H
#define WB_REWRITE_MODULE_H

#include "support/files.h"
#include "support/memory.h"

#include <spirv/unified1/spirv.h>
#include <stdint.h>

enum { WB_HEADER_WORDS = 5 };

/* A valid module, which is only read, and the instructions to add to each of its sections. */
typedef struct wb_module {
    const uint32_t *words, *end;
    uint32_t bound;
    wb_bytes imports, decorations, globals, code;
} wb_module;

static inline SpvOp wb_opcode(const uint32_t *instruction) {
    return (SpvOp)(*instruction & SpvOpCodeMask);
}

static inline uint32_t wb_length(const uint32_t *instruction) {
    return *instruction >> SpvWordCountShift;
}

#define WB_EACH_INSTRUCTION(at, module)                                                            \
    for (const uint32_t *(at) = (module)->words + WB_HEADER_WORDS; (at) < (module)->end;           \
         (at) += wb_length(at))

/* A list of words, as the pointer and count that the functions below take. */
#define WB_WORDS(...)                                                                              \
    (const uint32_t[]){__VA_ARGS__}, sizeof((uint32_t[]){__VA_ARGS__}) / sizeof(uint32_t)

wb_module wb_module_open(const wb_bytes *spirv);
void wb_module_close(wb_module *module);

/* An instruction, with what SPIR-V's grammar says of it. */
typedef struct wb_parsed {
    const uint32_t *words;
    uint32_t result, type; /* 0 if it has none */
    const uint32_t *ids;   /* its other operands that are ids */
    size_t id_count;
    bool is_glsl; /* an OpExtInst of GLSL.std.450 */
} wb_parsed;

/* Calls `visit` for each instruction of the original module. */
void wb_parse(const wb_module *module, void (*visit)(void *user, const wb_parsed *parsed),
              void *user);

void wb_put(wb_bytes *section, SpvOp op, const uint32_t *operands, size_t count);
/* Adds an instruction with a type and a new id, which it returns. */
uint32_t wb_put_value(wb_module *module, wb_bytes *section, SpvOp op, uint32_t type,
                      const uint32_t *operands, size_t count);
/* The same, for an editor whose `module` is a wb_module: among its globals, and in its code. */
#define WB_GLOBAL(editor, op, type, ...)                                                           \
    wb_put_value(&(editor)->module, &(editor)->module.globals, op, type, WB_WORDS(__VA_ARGS__))
#define WB_VALUE(editor, op, type, ...)                                                            \
    wb_put_value(&(editor)->module, &(editor)->module.code, op, type, WB_WORDS(__VA_ARGS__))
/* Finds or adds a type. Pointers and structs, which may repeat, are always new. */
uint32_t wb_put_type(wb_module *module, SpvOp op, const uint32_t *operands, size_t count);
uint32_t wb_put_float(wb_module *module, float value);
uint32_t wb_put_zero(wb_module *module, uint32_t type);
/* Leaves the function that an OpFunction opens, with a zero if it has a result. */
void wb_put_return(wb_module *module, wb_bytes *section, const uint32_t *function);
void wb_copy(wb_bytes *section, const uint32_t *instruction);
/* Adds operands to the copy of `instruction` that ends the section. */
void wb_extend(wb_bytes *section, const uint32_t *instruction, const uint32_t *operands,
               size_t count);
/* Moves a section to the end of the new module. */
void wb_flush(wb_bytes *out, wb_bytes *section);
/* The start of the new module. Call it once every id has been made. */
wb_bytes wb_module_header(const wb_module *module);

/* A uniform block at `binding` of set 0 that holds a wb_shift; and one of its floats. */
typedef struct wb_shift_block {
    uint32_t variable, type;
} wb_shift_block;
typedef enum wb_shift_part { WB_SHIFT_X, WB_SHIFT_Y, WB_SHIFT_WEIGHT } wb_shift_part;
wb_shift_block wb_declare_shift(wb_module *module, uint32_t binding);
uint32_t wb_load_shift(wb_module *module, wb_shift_block block, wb_shift_part part);

/* From SPIR-V 1.4 an entry point lists every global, not only its inputs and outputs. */
bool wb_lists_all_globals(const wb_module *module);
bool wb_discards(SpvOp op);
/* Whether an instruction is the variable that is drawn: the output at location 0, index 0. */
bool wb_is_colour_output(const wb_module *module, const uint32_t *instruction);

/* The original module's type, constant or function with this id; or NULL. */
const uint32_t *wb_definition(const wb_module *module, uint32_t id);
/* The OpDecorate that gives an id this decoration; or NULL. */
const uint32_t *wb_decoration(const wb_module *module, uint32_t id, SpvDecoration decoration);

#endif
