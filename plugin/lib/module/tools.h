/* The adapter for SPIRV-Tools. A module is a buffer of words. Each call returns whether it
 * succeeded, and otherwise adds the tool's message to `message`. */
#ifndef BL_LIB_TOOLS_H
#define BL_LIB_TOOLS_H

#include "base/buffer.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Lists of optimizer passes. */
typedef enum bl_recipe {
    BL_RECIPE_INLINE_SSA, /* one function in SSA form: what the band-limiting pass likes best */
    BL_RECIPE_SSA,        /* the same with the calls left in */
    BL_RECIPE_CLEAN_UP,   /* drop dead code */
    BL_RECIPE_POLISH,     /* a short -O that neither inlines nor unrolls */
    BL_RECIPE_STOCK_SPEED,
    BL_RECIPE_STOCK_SIZE
} bl_recipe;

/* Whose rules a module must follow. */
typedef enum bl_rules { BL_RULES_CORE, BL_RULES_VULKAN } bl_rules;

/* The module must be valid. With `keep_interface`, whatever an entry point lists stays. */
bool bl_tools_optimize(bl_buffer *module, bl_recipe recipe, bool keep_interface,
                       bl_buffer *message);
/* Whether the tools know every instruction and operand in it. */
bool bl_tools_can_parse(const bl_buffer *module, bl_buffer *message);
bool bl_tools_validate(const bl_buffer *module, bl_rules rules, bl_buffer *message);
bool bl_tools_disassemble(const bl_buffer *module, bl_buffer *text, bl_buffer *message);
const char *bl_tools_version(void);

#ifdef __cplusplus
}
#endif

#endif
