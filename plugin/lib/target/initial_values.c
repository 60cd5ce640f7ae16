#include "target/initial_values.h"

#include "base/spirv.h"
#include "base/text.h"
#include "ir/target.h"

#include <string.h>

static const char *name_of(const bl_buffer *module, uint32_t id) {
    BL_EACH_INSTRUCTION (at, module) {
        if (bl_opcode_of(at) != SpvOpName || at[1] != id) continue;
        const char *name = (const char *)(at + 2);
        return name + (bl_starts_with(name, BL_NAME_PREFIX) ? strlen(BL_NAME_PREFIX) : 0);
    }
    return "";
}

void bl_fit_initial_values(bl_job *job, bl_buffer *module) {
    if (job->target.language != BL_EMIT_ESSL && job->target.version != 110) return;
    bl_buffer edited = bl_spirv_header(module);
    BL_EACH_INSTRUCTION (at, module) {
        if (bl_opcode_of(at) != SpvOpVariable || at[3] != SpvStorageClassUniformConstant ||
            bl_length_of(at) <= 4) {
            bl_spirv_copy(&edited, at);
            continue;
        }
        BL_ADD_INSTRUCTION(&edited, SpvOpVariable, at[1], at[2], at[3]);
        bl_warning(
            &job->result->log, job->options, job->name, 0,
            "'%s' : the target cannot give a uniform its initial value; the host must set it",
            name_of(module, at[2]));
    }
    bl_spirv_replace(module, &edited);
}
