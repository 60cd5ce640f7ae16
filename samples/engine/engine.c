/* Lists the embedded modules, where a real engine would hand them to vkCreateShaderModule. */
#include "engine_shaders.h"

#include <stdint.h>
#include <stdio.h>

enum { SPIRV_MAGIC = 0x07230203 };

int main(void) {
    for (const bl_embedded_file *shader = engine_shaders; shader->name; shader++) {
        const uint32_t *words = shader->data;
        if (words[0] != SPIRV_MAGIC) return 1;
        printf("%s: %zu bytes of SPIR-V\n", shader->name, shader->size);
    }
    return engine_shaders_find("floor.frag.spv") ? 0 : 1;
}
