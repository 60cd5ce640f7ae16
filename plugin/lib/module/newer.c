#include "module/newer.h"

#include "base/spirv.h"
#include "base/text.h"
#include "module/tools.h"

#include <string.h>

#define RECONVERGENCE "SPV_KHR_maximal_reconvergence"

enum { MODE_MAXIMALLY_RECONVERGES = 6023, NEWEST_VERSION = 0x10600, LAST_MINOR_VERSION = 0x1FF00 };

static bool is_about_reconvergence(const uint32_t *at) {
    if (bl_opcode_of(at) == SpvOpExtension) return !strcmp((const char *)(at + 1), RECONVERGENCE);
    return bl_opcode_of(at) == SpvOpExecutionMode && bl_length_of(at) == 3 &&
           at[2] == MODE_MAXIMALLY_RECONVERGES;
}

bl_hidden bl_hide_newer(bl_buffer *module) {
    bl_hidden hidden = {0};
    bl_buffer out = bl_spirv_header(module);
    BL_EACH_INSTRUCTION (at, module) {
        if (bl_opcode_of(at) == SpvOpSource && bl_length_of(at) > 1 &&
            at[1] > SpvSourceLanguageHLSL) {
            hidden.language = at[1];
            at[1] = SpvSourceLanguageUnknown;
        }
        if (is_about_reconvergence(at))
            hidden.reconverges = true;
        else
            bl_spirv_copy(&out, at);
    }
    bl_spirv_replace(module, &out);
    return hidden;
}

/* The mode only narrows what a driver may do, so every entry point can take it. */
static void add_reconvergence_modes(bl_buffer *out, const bl_buffer *module) {
    BL_EACH_INSTRUCTION (at, module)
        if (bl_opcode_of(at) == SpvOpEntryPoint)
            BL_ADD_INSTRUCTION(out, SpvOpExecutionMode, at[2], MODE_MAXIMALLY_RECONVERGES);
}

void bl_restore_newer(bl_buffer *module, bl_hidden hidden) {
    bl_buffer out = bl_spirv_header(module);
    SpvOp previous = SpvOpNop;
    BL_EACH_INSTRUCTION (at, module) {
        SpvOp opcode = bl_opcode_of(at);
        if (opcode == SpvOpSource && at[1] == SpvSourceLanguageUnknown) at[1] = hidden.language;
        if (hidden.reconverges && previous == SpvOpCapability && opcode != previous)
            bl_spirv_add(&out, SpvOpExtension, NULL, 0, RECONVERGENCE);
        if (hidden.reconverges && previous == SpvOpEntryPoint && opcode != previous)
            add_reconvergence_modes(&out, module);
        bl_spirv_copy(&out, at);
        previous = opcode;
    }
    bl_spirv_replace(module, &out);
}

/* Every new instruction or operand comes with an extension or with a new version. Debug information
 * means nothing to a driver, and its rules have been loosened from one release to the next. */
bool bl_is_too_new(const bl_buffer *module, const char *fault, bl_buffer *why) {
    uint32_t version = bl_words_of(module)[BL_WORD_VERSION];
    if (version > NEWEST_VERSION && version <= LAST_MINOR_VERSION)
        bl_buffer_print(why, "it is SPIR-V 1.%u", version >> 8 & 0xFF);
    else if (bl_starts_with(fault, "NonSemantic."))
        bl_buffer_add_text(why, fault);
    else
        return bl_spirv_find(module, SpvOpExtension) && !bl_tools_can_parse(module, why);
    return true;
}
