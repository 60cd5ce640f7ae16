#include "scene/roles.h"

#include "support/memory.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static const char *const UNIFORM_NAMES[] = {
    [WB_UNIFORM_UNKNOWN] = "",
    [WB_UNIFORM_RESOLUTION] = " resolution screensize viewportsize ",
    [WB_UNIFORM_TIME] = " time globaltime channeltime ",
    [WB_UNIFORM_TIME_STEP] = " timedelta deltatime ",
    [WB_UNIFORM_FRAME] = " frame frameindex ",
    [WB_UNIFORM_FRAME_RATE] = " framerate ",
    [WB_UNIFORM_MOUSE] = " mouse ",
    [WB_UNIFORM_DATE] = " date ",
    [WB_UNIFORM_SAMPLE_RATE] = " samplerate ",
    [WB_UNIFORM_CHANNEL_RESOLUTION] = " channelresolution ",
    [WB_UNIFORM_JITTER] = " jitter ",
    [WB_UNIFORM_UV_SCALE] = " uvscale ",
    [WB_UNIFORM_EYE] = " eye eyeposition eyepos cameraposition camerapos viewpos ",
    [WB_UNIFORM_MODEL] = " model modelmatrix world worldmatrix ",
    [WB_UNIFORM_VIEW] = " view viewmatrix ",
    [WB_UNIFORM_PROJECTION] = " projection projectionmatrix proj ",
    [WB_UNIFORM_MODEL_VIEW] = " modelview modelviewmatrix ",
    [WB_UNIFORM_VIEW_PROJECTION] = " viewprojection viewprojectionmatrix viewproj ",
    [WB_UNIFORM_MODEL_VIEW_PROJECTION] = " modelviewprojection modelviewprojectionmatrix mvp ",
    [WB_UNIFORM_NORMAL_MATRIX] = " normalmatrix ",
};

static const char *const SURFACE_NAMES[] = {
    [WB_SURFACE_UNKNOWN] = "",
    [WB_SURFACE_UV] = " uv uv0 st texcoord texcoord0 texcoords texturecoord ",
    [WB_SURFACE_NORMAL] = " normal worldnormal ",
    [WB_SURFACE_TANGENT] = " tangent worldtangent ",
    [WB_SURFACE_TO_EYE] = " toeye viewdir ",
    [WB_SURFACE_POSITION] = " position pos worldposition worldpos vertex ",
    [WB_SURFACE_BITANGENT] = " bitangent binormal ",
    [WB_SURFACE_FROM_EYE] = " fromeye ",
    [WB_SURFACE_TO_LIGHT] = " tolight ",
    [WB_SURFACE_COLOR] = " color colour ",
};

/* The index of the list that holds the name, or 0. */
static size_t find_name(const char *const *lists, size_t count, const char *name) {
    static const char *const prefixes[] = {"",   "u",    "i",   "v",    "a",     "f",
                                           "in", "frag", "vtx", "vert", "vertex"};
    char bare[64] = "", word[sizeof bare + 2];
    for (size_t length = 0; *name && length + 1 < sizeof bare; name++)
        if (*name != '_') bare[length++] = (char)tolower((unsigned char)*name);
    for (size_t p = 0; p < WB_COUNT(prefixes); p++) {
        const char *rest = bl_after(bare, prefixes[p]);
        if (!rest) continue;
        snprintf(word, sizeof word, " %s ", rest);
        for (size_t i = 1; i < count; i++)
            if (strstr(lists[i], word)) return i;
    }
    return 0;
}

wb_uniform_role wb_uniform_role_of(const char *name) {
    return (wb_uniform_role)find_name(UNIFORM_NAMES, WB_COUNT(UNIFORM_NAMES), name);
}

wb_surface_role wb_surface_role_of(const char *name) {
    return (wb_surface_role)find_name(SURFACE_NAMES, WB_COUNT(SURFACE_NAMES), name);
}

const char *wb_surface_role_name(wb_surface_role role) {
    static const char *const names[] = {"",         "uv",        "normal",  "tangent", "toEye",
                                        "position", "bitangent", "fromEye", "toLight", "color"};
    return names[role];
}
