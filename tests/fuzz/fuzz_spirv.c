/* The pass on damaged modules, with no validator in front of it. The header's generator word, which
 * means nothing to the pass, picks the rule. */
#include "base/spirv.h"
#include "fuzz.h"
#include "pass.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    bl_buffer module = {0};
    bl_spirv_load(data, size, &module);
    size_t count = BL_COUNT(&module, uint32_t);
    bl_settings settings = bl_default_settings();
    if (count > 2)
        settings.mode = (bl_mode)((bl_words_of(&module)[2] >> 8 & 0xFF) % (BL_MODE_SAMPLE + 1));
    bl_pass_output output = bl_pass_run(module.data, count, &settings);
    if (output.status == BL_PASS_CHANGED) {
        bl_buffer filtered = {(void *)output.words, output.word_count * sizeof(uint32_t), 0, false};
        if (!bl_spirv_is_framed(&filtered)) abort();
    }
    if (output.status == BL_PASS_BAD_INPUT && !output.message_count) abort();
    bl_pass_output_free(&output);
    bl_buffer_free(&module);
    return 0;
}
