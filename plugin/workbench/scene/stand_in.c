#include "scene/stand_in.h"

#include "support/memory.h"

#include <math.h>
#include <string.h>

enum { TILES = 8 };

typedef struct texel {
    double r, g, b;
} texel;

static const double TURN = 6.283185307179586;

static texel grey(double level) {
    return (texel){level, level, level};
}

static double swell(double u, double v) {
    return sin(TURN * TILES * u) * sin(TURN * TILES * v);
}

static texel tiles(double u, double v, uint32_t face) {
    (void)face;
    double mixed = 0.5 + 0.5 * tanh(4 * swell(u, v));
    return (texel){0.8 - 0.55 * mixed, 0.45 + 0.1 * mixed, 0.25 + 0.45 * mixed};
}

static texel heights(double u, double v, uint32_t face) {
    (void)face;
    return grey(0.5 + 0.3 * swell(u, v));
}

static texel normals(double u, double v, uint32_t face) {
    (void)face;
    double x = -0.35 * swell(u + 0.25 / TILES, v), y = -0.35 * swell(u, v + 0.25 / TILES);
    double half = 0.5 / sqrt(1 + x * x + y * y);
    return (texel){0.5 + half * x, 0.5 + half * y, 0.5 + half};
}

/* As glTF packs them: occlusion, roughness and metalness. */
static texel surface(double u, double v, uint32_t face) {
    (void)face;
    return (texel){1, 0.4 + 0.1 * swell(u, v), 0.2};
}

/* Blue above, with y up, and brown below. */
static texel sky(double u, double v, uint32_t face) {
    double s = 2 * u - 1, t = 2 * v - 1;
    double up = (face == 2 ? 1 : face == 3 ? -1 : -t) / sqrt(1 + s * s + t * t);
    double above = 0.5 + 0.5 * tanh(8 * up);
    return (texel){0.3 + above * (0.55 - 0.5 * up), 0.24 + above * (0.64 - 0.35 * up),
                   0.18 + above * 0.8};
}

static const struct {
    const char *name;
    texel (*draw)(double u, double v, uint32_t face);
    double level; /* of those that are one grey */
} STAND_INS[] = {{"tiles", tiles, 0},     {"heights", heights, 0}, {"normals", normals, 0},
                 {"surface", surface, 0}, {"sky", sky, 0},         {"white", NULL, 1},
                 {"grey", NULL, 0.4},     {"black", NULL, 0}};

bool wb_draw_stand_in(const char *name, uint32_t width, uint32_t height, uint32_t face,
                      wb_image *image, wb_error *error) {
    size_t which = 0;
    while (which < WB_COUNT(STAND_INS) && strcmp(name, STAND_INS[which].name) != 0) which++;
    if (which == WB_COUNT(STAND_INS))
        return wb_fail(error,
                       "there is no stand-in '%s': use tiles, heights, normals, surface, sky, "
                       "white, grey or black",
                       name);
    *image = wb_image_create(width, height);
    for (uint32_t y = 0; y < height; y++)
        for (uint32_t x = 0; x < width; x++) {
            texel t = STAND_INS[which].draw
                          ? STAND_INS[which].draw((x + 0.5) / width, (y + 0.5) / height, face)
                          : grey(STAND_INS[which].level);
            const float rgba[] = {(float)t.r, (float)t.g, (float)t.b, 1};
            memcpy(wb_pixel(image, x, y), rgba, sizeof rgba);
        }
    return true;
}
