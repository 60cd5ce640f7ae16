/* The texts behind --help, --version and --show-limits. */
#include "module/tools.h"
#include "options/options.h"
#include "options/resource_limits.h"

#include <glslang/build_info.h>
#include <stdio.h>

size_t bl_describe(bl_topic topic, char *text, size_t size) {
    bl_buffer out = {0};
    if (topic == BL_TOPIC_FLAGS) bl_flags_print(&out);
    if (topic == BL_TOPIC_LIMITS) bl_resource_limits_print(&out);
    if (topic == BL_TOPIC_VERSION)
        bl_buffer_print(&out,
                        "Bandlimit %s\nspirv-tools %s\nglslang %d.%d.%d\n\nTarget: SPIR-V 1.0\n",
                        BL_VERSION, bl_tools_version(), GLSLANG_VERSION_MAJOR,
                        GLSLANG_VERSION_MINOR, GLSLANG_VERSION_PATCH);
    int length = snprintf(text, size, "%s", bl_buffer_text(&out));
    bl_buffer_free(&out);
    return (size_t)length;
}
