#include "options/values.h"

#include "options/options.h"

#include <string.h>

const bl_choice bl_mode_names[] = {{"auto", BL_MODE_AUTO},         {"off", BL_MODE_OFF},
                                   {"gaussian", BL_MODE_GAUSSIAN}, {"dorn", BL_MODE_DORN},
                                   {"box", BL_MODE_BOX},           {"tent", BL_MODE_TENT},
                                   {"sample", BL_MODE_SAMPLE},     {NULL, 0}};

/* The short names are also the file extensions. */
const bl_choice bl_stage_names[] = {{"vert", BL_STAGE_VERTEX},
                                    {"vertex", BL_STAGE_VERTEX},
                                    {"frag", BL_STAGE_FRAGMENT},
                                    {"fragment", BL_STAGE_FRAGMENT},
                                    {"tesc", BL_STAGE_TESS_CONTROL},
                                    {"tesscontrol", BL_STAGE_TESS_CONTROL},
                                    {"tese", BL_STAGE_TESS_EVALUATION},
                                    {"tesseval", BL_STAGE_TESS_EVALUATION},
                                    {"geom", BL_STAGE_GEOMETRY},
                                    {"geometry", BL_STAGE_GEOMETRY},
                                    {"comp", BL_STAGE_COMPUTE},
                                    {"compute", BL_STAGE_COMPUTE},
                                    {"rgen", BL_STAGE_RAY_GENERATION},
                                    {"rahit", BL_STAGE_ANY_HIT},
                                    {"rchit", BL_STAGE_CLOSEST_HIT},
                                    {"rmiss", BL_STAGE_MISS},
                                    {"rint", BL_STAGE_INTERSECTION},
                                    {"rcall", BL_STAGE_CALLABLE},
                                    {"task", BL_STAGE_TASK},
                                    {"mesh", BL_STAGE_MESH},
                                    {NULL, 0}};

const bl_choice *bl_choice_find(const bl_choice *choices, const char *name, size_t length) {
    for (; choices->name; choices++)
        if (strlen(choices->name) == length && memcmp(choices->name, name, length) == 0)
            return choices;
    return NULL;
}

void bl_choices_print(bl_buffer *out, const bl_choice *choices, const char *separator) {
    for (size_t i = 0; choices[i].name; i++)
        bl_buffer_print(out, "%s%s", i ? separator : "", choices[i].name);
}

const char *bl_extension(const char *name) {
    const char *dot = strrchr(name, '.');
    return dot ? dot + 1 : "";
}
