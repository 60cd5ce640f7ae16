/* Walking and editing a module as plain words, for the small jobs around the pass. A module is a
 * buffer of words; all but bl_spirv_load and bl_spirv_is_framed expect a valid one. */
#ifndef BL_LIB_SPIRV_H
#define BL_LIB_SPIRV_H

#include "base/buffer.h"

#include <spirv/unified1/spirv.h>
#include <stdint.h>

enum { BL_WORD_VERSION = 1, BL_WORD_BOUND = 3, BL_HEADER_WORDS = 5 };

static inline SpvOp bl_opcode_of(const uint32_t *instruction) {
    return (SpvOp)(*instruction & SpvOpCodeMask);
}

static inline uint32_t bl_length_of(const uint32_t *instruction) {
    return *instruction >> SpvWordCountShift;
}

static inline uint32_t *bl_words_of(const bl_buffer *module) {
    return (uint32_t *)module->data;
}

/* Points `at` to each instruction in turn. */
#define BL_EACH_INSTRUCTION(at, module)                                                            \
    for (uint32_t * (at) = bl_words_of(module) + BL_HEADER_WORDS;                                  \
         (at) < bl_words_of(module) + BL_COUNT(module, uint32_t); (at) += bl_length_of(at))

/* Adds an instruction with at least one operand. */
#define BL_ADD_INSTRUCTION(out, opcode, ...)                                                       \
    bl_spirv_add(out, opcode, (const uint32_t[]){__VA_ARGS__},                                     \
                 sizeof((const uint32_t[]){__VA_ARGS__}) / sizeof(uint32_t), NULL)

/* `text`, unless NULL, follows the operands. */
void bl_spirv_add(bl_buffer *out, SpvOp opcode, const uint32_t *operands, size_t count,
                  const char *text);
void bl_spirv_copy(bl_buffer *out, const uint32_t *instruction);
/* A new module that holds only this one's header. */
bl_buffer bl_spirv_header(const bl_buffer *module);

/* Gives the module the edited words. If those are incomplete, it keeps its own and has failed. */
void bl_spirv_replace(bl_buffer *module, bl_buffer *edited);

bool bl_spirv_has_magic(const void *bytes, size_t size);
/* Copies a module in either byte order. */
void bl_spirv_load(const void *bytes, size_t size, bl_buffer *module);
/* Whether there is a header, and then whole instructions up to the end. */
bool bl_spirv_is_framed(const bl_buffer *module);

/* The first instruction with this opcode, or NULL. */
const uint32_t *bl_spirv_find(const bl_buffer *module, SpvOp opcode);
bool bl_spirv_has_fragment_stage(const bl_buffer *module);
bool bl_spirv_has_doubles(const bl_buffer *module);
bool bl_spirv_is_marked(const bl_buffer *module);
/* Whether entry points list resources too, as they do from SPIR-V 1.4 on. */
bool bl_spirv_lists_resources(const bl_buffer *module);
/* The word of an OpEntryPoint at which its list of variables starts. */
size_t bl_spirv_interface_start(const uint32_t *entry);
/* How many instructions the largest function would have with every call inlined. */
size_t bl_spirv_inlined_size(const bl_buffer *module);

/* Adds the mark of a filtered module, unless it is there. */
void bl_spirv_mark(bl_buffer *module);
/* Drops the source, its file names and its lines, and with `names_too` all names but the mark. */
void bl_spirv_strip(bl_buffer *module, bool names_too);
/* The optimizer spares what an entry point lists, but before SPIR-V 1.4 that may be only inputs
 * and outputs. These list every resource there for a while, and take them off again. */
void bl_spirv_pin_resources(bl_buffer *module);
void bl_spirv_unpin_resources(bl_buffer *module);

#endif
