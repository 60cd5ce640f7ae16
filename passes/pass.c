#include "pass.h"

bl_pass_output bl_pass_run(const uint32_t *words, size_t word_count, const bl_settings *settings) {
    (void)words, (void)word_count, (void)settings;
    return (bl_pass_output){.status = BL_PASS_UNCHANGED};
}

void bl_pass_output_free(bl_pass_output *output) {
    *output = (bl_pass_output){0};
}
