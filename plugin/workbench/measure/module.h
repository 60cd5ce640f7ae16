/* Just enough SPIR-V editing for resample.c. The truth and the rival judge the pass, so they share
 * no code with it. */
#ifndef WB_MEASURE_MODULE_H
#define WB_MEASURE_MODULE_H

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

void wb_put(wb_bytes *section, SpvOp op, const uint32_t *operands, size_t count);
/* Adds an instruction with a type and a new id, which it returns. */
uint32_t wb_put_value(wb_module *module, wb_bytes *section, SpvOp op, uint32_t type,
                      const uint32_t *operands, size_t count);
/* Finds or adds a type. Pointers and structs, which may repeat, are always new. */
uint32_t wb_put_type(wb_module *module, SpvOp op, const uint32_t *operands, size_t count);

/* The original module's type, constant or function with this id; or NULL. */
const uint32_t *wb_definition(const wb_module *module, uint32_t id);
/* The OpDecorate that gives an id this decoration; or NULL. */
const uint32_t *wb_decoration(const wb_module *module, uint32_t id, SpvDecoration decoration);

#endif
