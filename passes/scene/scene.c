#include "scene/scene.h"

#include "ir/build.h"
#include "ir/cost.h"
#include "scene/units.h"

#include <math.h>

enum { MOST_QUADS = 192, FEWEST_QUADS = 24, MOST_TURNS = 128, FEWEST_TURNS = 8 };
enum { CORNERS_EVERY = 7, TRANSLUCENT_EVERY = 17 }; /* views */

#define NEAREST_ZERO 30.0f /* pixels from an input's zero to a view, at least */
/* Operations of the shader times quads: about 20 ms of checking on a desktop core. */
#define WORK 110000.0f
#define RATE_STEP 0.6f /* octaves by which a pattern's rate on the screen grows at each level */

/* From 1,400 pixels down to 150. */
static float size_at(bl_view view) {
    return floorf(bl_exp2f(10.45f - 0.29f * (float)view.level));
}

static float place_on_screen(bl_view view, uint32_t axis) {
    float start = floorf(bl_random(axis, 4 * view.seed) * size_at(view));
    return start + (axis ? view.y : view.x);
}

/* The fourth number of a colour from the host. */
static bool is_opacity(const bl_facts *f, bl_ref leaf) {
    const bl_node *n = bl_at(f->g, leaf);
    return n->op != BL_GLOBAL && n->imm == 3 && n->type == BL_FLOAT &&
           !bl_is(f, leaf, BL_FEEDS_CAUSE);
}

/* `u` is a random number from 0 to 1. What no cause reads is a colour or a material's number. */
static float ordinary_value(const bl_scene *scene, bl_ref uniform, bl_view view, float u) {
    bl_type type = bl_at(scene->f->g, uniform)->type;
    float value = type == BL_FLOAT ? 0.05f + 2 * u * u : (type == BL_BOOL ? 2.0f : 4.0f) * u;
    if (type == BL_FLOAT && !bl_is(scene->f, uniform, BL_FEEDS_CAUSE)) value = 0.05f + 0.95f * u;
    switch (bl_role_of(scene->f->g, &scene->uniforms, uniform)) {
    case BL_SIZE: return size_at(view);
    case BL_PER_SIZE: return view.level % 3 ? 1 / size_at(view) : value;
    case BL_PIXELS: return u * size_at(view);
    case BL_RATE: return value * bl_exp2f(RATE_STEP * (float)view.level);
    case BL_PERIOD: return value * bl_exp2f(-RATE_STEP * (float)view.level);
    case BL_TURNS: return bl_exp2f(1 + 5 * u);
    default: return value;
    }
}

/* A uniform that is compared with a constant is on it or just past it in most views, since it may
 * be the switch of a pattern. In a few views, the others take the values that ordinary ones miss.
 */
static float uniform_value(const bl_scene *scene, bl_ref uniform, bl_view view, uint32_t stream) {
    static const float CORNERS[] = {0, 1, -1, 40};
    const bl_graph *g = scene->f->g;
    float value = ordinary_value(scene, uniform, view, bl_random(stream, 4 * view.seed));
    uint32_t pick = (uint32_t)(8 * bl_random(stream, 4 * view.seed + 1));
    if (bl_role_of(g, &scene->uniforms, uniform)) return value;
    bl_ref level = bl_map_get(&scene->uniforms.levels, uniform);
    if (level && pick < 4) {
        bl_scalar bits = {.u = bl_at(g, level)->imm};
        float at = bl_at(g, level)->type == BL_FLOAT ? bits.f : (float)bits.i;
        return fabsf(at) < 1e6f ? at + (pick < 2 ? 0.0f : 1.0f) : value;
    }
    bool is_corner = view.seed % CORNERS_EVERY == CORNERS_EVERY - 1 && pick >= 4 &&
                     bl_is(scene->f, uniform, BL_FEEDS_CAUSE);
    return is_corner && bl_at(g, uniform)->type == BL_FLOAT ? CORNERS[pick - 4] : value;
}

static bl_scalar typical_value(const void *context, bl_ref leaf) {
    const bl_scene *scene = context;
    const bl_node *n = bl_at(scene->f->g, leaf);
    bl_view view = {.level = BL_LEVELS / 3};
    float value = n->op == BL_COORD ? place_on_screen(view, n->imm)
                                    : ordinary_value(scene, leaf, view, 0.55f);
    return bl_plane_at((bl_plane){.value = value}, n->type, 0, 0, 0);
}

bl_scene *bl_scene_for(const bl_facts *f, bl_refs roots) {
    bl_scene *scene = BL_NEW(f->g->arena, bl_scene, 1);
    *scene = (bl_scene){
        .f = f, .roots = roots, .max_turns = MOST_TURNS, .uniforms = bl_find_uniform_uses(f)};
    float work = bl_work(f->g, roots, scene->max_turns);
    while (work > WORK / FEWEST_QUADS && scene->max_turns > FEWEST_TURNS) {
        scene->max_turns = scene->max_turns * 3 / 4;
        work = bl_work(f->g, roots, scene->max_turns);
    }
    scene->quads = (uint32_t)fmaxf(fminf(WORK / (work + 1), MOST_QUADS), FEWEST_QUADS);
    scene->units = bl_find_units(f, scene->max_turns, typical_value, scene);
    scene->has_distance = scene->units->place_causes;
    return scene;
}

bool bl_is_on_screen(const bl_scene *scene, bl_view view) {
    bool reads_screen = false;
    for (uint32_t i = 0; i < scene->f->order.count && !reads_screen; i++)
        reads_screen = bl_at(scene->f->g, scene->f->order.at[i])->op == BL_COORD;
    for (uint32_t axis = 0; reads_screen && axis < 2; axis++)
        if (!(fabsf(place_on_screen(view, axis) / size_at(view) - 0.5f) < 0.5f)) return false;
    return true;
}

bl_plane bl_plane_of(bl_scene *scene, bl_ref leaf, bl_view view) {
    const bl_node *n = bl_at(scene->f->g, leaf);
    if (n->op == BL_COORD)
        return (bl_plane){.value = place_on_screen(view, n->imm),
                          .x = n->imm ? 0.0f : 1.0f,
                          .y = n->imm ? 1.0f : 0.0f};
    if (!bl_map_get(&scene->numbers, leaf))
        bl_map_set(scene->f->g->arena, &scene->numbers, leaf, scene->numbers.count + 2);
    uint32_t stream = bl_map_get(&scene->numbers, leaf), at = 4 * view.seed;
    if (is_opacity(scene->f, leaf) && view.seed % TRANSLUCENT_EVERY) return (bl_plane){.value = 1};
    if (n->op != BL_INPUT)
        return (bl_plane){.value = uniform_value(scene, leaf, view, stream),
                          .t = leaf == scene->time ? scene->shutter : 0};
    bl_range extent = bl_extent_of(scene->f->g, scene->units, leaf);
    float along = ((float)view.level + bl_random(0, at + 3)) / BL_LEVELS;
    float reach = bl_unit_of(scene->f->g, scene->units, leaf) *
                  bl_exp2f(extent.low + along * (extent.high - extent.low));
    float slope = reach / BL_SCREEN_PIXELS;
    float x = slope * (2 * bl_random(stream, at + 1) - 1);
    float y = slope * (2 * bl_random(stream, at + 2) - 1) * (1 + 3 * bl_random(1, at + 3));
    return (bl_plane){.value = reach * (3 * bl_random(stream, at) - 1) + x * view.x + y * view.y,
                      .x = x * view.zoom,
                      .y = y * view.zoom};
}

bl_scalar bl_plane_at(bl_plane plane, bl_type type, float x, float y, float t) {
    float value = plane.value + (plane.x * x + plane.y * y + plane.t * t);
    return type == BL_FLOAT ? (bl_scalar){.f = value} : (bl_scalar){.i = (int32_t)value};
}

bl_view bl_settled_view(bl_scene *scene, bl_refs leaves, bl_view view) {
    float zoom = 1;
    for (uint32_t i = 0; i < leaves.count; i++) {
        if (bl_at(scene->f->g, leaves.at[i])->op != BL_INPUT) continue;
        bl_plane plane = bl_plane_of(scene, leaves.at[i], view);
        float unit = 2 * bl_unit_of(scene->f->g, scene->units, leaves.at[i]) *
                     bl_exp2f(bl_extent_of(scene->f->g, scene->units, leaves.at[i]).low);
        float change = fmaxf(fabsf(plane.x), fabsf(plane.y));
        zoom = fminf(zoom, fmaxf(fabsf(plane.value), unit) / (NEAREST_ZERO * change));
    }
    view.zoom *= zoom;
    return view;
}
