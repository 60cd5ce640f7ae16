#include "modules.h"
#include "texts.h"

#include <bandlimit.h>
#include <string.h>

int main(void) {
    const bl_embedded_file *module = modules_find("stripes.frag.spv");
    const bl_embedded_file *metal = texts_find("stripes.frag.metal");
    return !(modules_count == 1 && texts_count == 4 && module == &modules[0] && module->size > 20 &&
             metal && strstr(metal->data, "BANDLIMIT_filtered") &&
             bl_describe(BL_TOPIC_VERSION, NULL, 0));
}
