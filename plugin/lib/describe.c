/* The texts behind --help, --version and --show-limits. */
#include "options.h"
#include "resource_limits.h"
#include "tools.h"

#include <stdio.h>

size_t bl_describe(bl_topic topic, char *text, size_t size) {
    bl_buffer out = {0};
    if (topic == BL_TOPIC_FLAGS) bl_flags_print(&out);
    if (topic == BL_TOPIC_LIMITS) bl_resource_limits_print(&out);
    if (topic == BL_TOPIC_VERSION)
        bl_buffer_print(&out, "Bandlimit %s\nSPIRV-Tools %s\n", BL_VERSION, bl_tools_version());
    int length = snprintf(text, size, "%s", bl_buffer_text(&out));
    bl_buffer_free(&out);
    return (size_t)length;
}
