#include "analysis/scene.h"

#include "ir/build.h"
#include "ir/cost.h"

#include <math.h>

enum { NO_ROLE, SIZE, PER_SIZE };
enum { MOST_QUADS = 192, FEWEST_QUADS = 24, MOST_TURNS = 128, FEWEST_TURNS = 8 };

#define FINEST_FOOTPRINT (-10.0f) /* log2 of an input's change per pixel, at the first level */
#define LEVEL_STEP 1.4f
#define SCREEN 300.0f      /* pixels from an input's zero to a view, typically */
#define NEAREST_ZERO 30.0f /* the same, at least */
/* Operations of the shader times quads: about 20 ms of checking on a desktop core. */
#define WORK 110000.0f

static void give_role(bl_scene *scene, bl_ref uniform, uint32_t role) {
    bl_graph *g = scene->f->g;
    bl_refs cone = bl_cone(g, &uniform, 1, NULL, NULL);
    for (uint32_t i = 0; i < cone.count; i++)
        if (bl_at(g, cone.at[i])->op == BL_PART && !bl_map_get(&scene->roles, cone.at[i]))
            bl_map_set(g->arena, &scene->roles, bl_at(g, cone.at[i])->args[0], role);
}

/* gl_FragCoord, however it is shifted, turned, folded or measured, short of a uniform's scale. */
static bool keeps_pixels(const bl_facts *f, bl_ref ref, int depth) {
    const bl_node *n = bl_at(f->g, ref);
    if (n->op == BL_COORD) return true;
    bool scales = n->op == BL_MUL || n->op == BL_DIV || n->op == BL_DOT;
    bool keeps = n->op == BL_SQRT || (n->op >= BL_ADD && n->op <= BL_MAX);
    for (uint32_t i = 0; keeps && i < n->count; i++) {
        bl_range range = bl_range_of(f, n->args[i]);
        keeps = bl_at(f->g, n->args[i])->varies ? depth && keeps_pixels(f, n->args[i], depth - 1)
                                                : !scales || isfinite(range.high - range.low);
    }
    return keeps && n->varies;
}

static bool is_in_pixels(const bl_facts *f, bl_ref ref) {
    enum { MAX_DEPTH = 7 };
    return keeps_pixels(f, ref, MAX_DEPTH);
}

static bool is_half(const bl_graph *g, bl_ref ref) {
    const bl_node *n = bl_at(g, ref);
    return !n->varies && (n->op == BL_MUL || n->op == BL_DIV) &&
           bl_equals(g, n->args[1], n->op == BL_MUL ? 0.5f : 2);
}

static void find_roles(bl_scene *scene) {
    const bl_facts *f = scene->f;
    for (uint32_t i = 0; i < f->order.count; i++) {
        const bl_node *n = bl_at(f->g, f->order.at[i]);
        if (n->op == BL_SUB && is_in_pixels(f, n->args[0]) && is_half(f->g, n->args[1]))
            give_role(scene, n->args[1], SIZE);
        for (uint32_t k = n->op == BL_DIV; (n->op == BL_DIV || n->op == BL_MUL) && k < 2; k++) {
            const bl_node *factor = bl_at(f->g, n->args[k]);
            if (factor->varies || !is_in_pixels(f, n->args[!k])) continue;
            if (n->op == BL_DIV || factor->op == BL_DIV)
                give_role(scene, n->op == BL_DIV ? n->args[1] : factor->args[1], SIZE);
            else if (factor->op == BL_PART && !bl_map_get(&scene->roles, factor->args[0]))
                give_role(scene, n->args[k], PER_SIZE);
        }
    }
}

bl_scene *bl_scene_for(const bl_facts *f, bl_refs roots) {
    bl_scene *scene = BL_NEW(f->g->arena, bl_scene, 1);
    *scene = (bl_scene){.f = f, .max_turns = MOST_TURNS};
    find_roles(scene);
    float work = bl_work(f->g, roots, scene->max_turns);
    while (work > WORK / FEWEST_QUADS && scene->max_turns > FEWEST_TURNS) {
        scene->max_turns = scene->max_turns * 3 / 4;
        work = bl_work(f->g, roots, scene->max_turns);
    }
    scene->quads = (uint32_t)fmaxf(fminf(WORK / (work + 1), MOST_QUADS), FEWEST_QUADS);
    return scene;
}

/* From 1,400 pixels down to 150. */
static float size_at(bl_view view) {
    return floorf(bl_exp2f(10.45f - 0.29f * (float)view.level));
}

static float place_on_screen(bl_view view, uint32_t axis) {
    float start = floorf(bl_random(axis, 4 * view.seed) * size_at(view));
    return start + (axis ? view.y : view.x);
}

bool bl_is_on_screen(const bl_scene *scene, bl_view view) {
    bool reads_screen = false;
    for (uint32_t i = 0; i < scene->f->order.count && !reads_screen; i++)
        reads_screen = bl_at(scene->f->g, scene->f->order.at[i])->op == BL_COORD;
    for (uint32_t axis = 0; reads_screen && axis < 2; axis++)
        if (!(fabsf(place_on_screen(view, axis) / size_at(view) - 0.5f) < 0.5f)) return false;
    return true;
}

static bl_plane uniform_plane(const bl_scene *scene, bl_ref leaf, bl_view view, float u) {
    const bl_node *n = bl_at(scene->f->g, leaf);
    uint32_t role = n->op == BL_PART ? bl_map_get(&scene->roles, n->args[0]) : NO_ROLE;
    bl_plane plane = {.value = 0.05f + 2 * u * u, .t = leaf == scene->time ? scene->shutter : 0};
    if (n->type != BL_FLOAT) plane.value = (n->type == BL_BOOL ? 2.0f : 4.0f) * u;
    if (role == SIZE) plane.value = size_at(view);
    if (role == PER_SIZE && view.level % 3) plane.value = 1 / size_at(view);
    return plane;
}

bl_plane bl_plane_of(bl_scene *scene, bl_ref leaf, bl_view view) {
    const bl_node *n = bl_at(scene->f->g, leaf);
    if (n->op == BL_COORD)
        return (bl_plane){place_on_screen(view, n->imm), n->imm ? 0.0f : 1.0f, n->imm ? 1.0f : 0.0f,
                          0};
    if (!bl_map_get(&scene->numbers, leaf))
        bl_map_set(scene->f->g->arena, &scene->numbers, leaf, scene->numbers.count + 2);
    uint32_t stream = bl_map_get(&scene->numbers, leaf), at = 4 * view.seed;
    float u = bl_random(stream, at);
    if (n->op != BL_INPUT) return uniform_plane(scene, leaf, view, u);
    float slope =
        bl_exp2f(FINEST_FOOTPRINT + LEVEL_STEP * ((float)view.level + bl_random(0, at + 3)));
    float x = slope * (2 * bl_random(stream, at + 1) - 1);
    float y = slope * (2 * bl_random(stream, at + 2) - 1) * (1 + 3 * bl_random(1, at + 3));
    return (bl_plane){slope * SCREEN * (3 * u - 1) + x * view.x + y * view.y, x * view.zoom,
                      y * view.zoom, 0};
}

bl_scalar bl_plane_at(bl_plane plane, bl_type type, float x, float y, float t) {
    float value = plane.value + (plane.x * x + plane.y * y + plane.t * t);
    return type == BL_FLOAT ? (bl_scalar){.f = value} : (bl_scalar){.i = (int32_t)value};
}

float bl_settle_view(bl_scene *scene, bl_refs leaves, bl_view *view) {
    float zoom = 1, largest = 0;
    for (uint32_t i = 0; i < leaves.count; i++) {
        if (bl_at(scene->f->g, leaves.at[i])->op != BL_INPUT) continue;
        bl_plane plane = bl_plane_of(scene, leaves.at[i], *view);
        float change = fmaxf(fabsf(plane.x), fabsf(plane.y));
        zoom = fminf(zoom, fmaxf(fabsf(plane.value), 0.5f) / (NEAREST_ZERO * change));
        largest = fmaxf(largest, change);
    }
    view->zoom *= zoom;
    return largest * zoom;
}
