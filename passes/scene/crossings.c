/* A hunt has a quad's four lanes, in a row. Where a cause has a gap that passes zero at its jump,
 * the hunt first takes Newton's steps across the screen, with
 * its lanes in a square, and then goes by secants. A loop hides its gaps, so its results, like the
 * roots, are hunted by closing in on their largest step. */
#include "scene/crossings.h"

#include "analysis/causes.h"
#include "ir/build.h"

#include <math.h>

enum { ROUNDS = 6, NEWTON_ROUNDS = 3, HUNTS_EACH = 16, HUNTED_LEVELS = 8, FIRST_SEED = 1000 };

#define FIRST_REACH 40.0f /* pixels from a hunt's middle to its outer lanes */
#define SQUARE 0.1f       /* pixels on a side */
#define LAST_REACH 0.03f
#define LONGEST_STEP 400.0f
#define LEAST_JUMP 0.002f /* less is rounding, or a curve whose constants were rounded */

typedef enum quarry { ZERO, WHOLE_NUMBER, STEP } quarry;

typedef struct target {
    bl_ref gap;
    quarry quarry;
} target;

typedef struct hunt {
    target target;
    bl_view view;
    float from[2], along[2], at, reach;
    bool is_square;
} hunt;

static target target_of(const bl_facts *f, bl_ref ref) {
    bl_graph *g = f->g;
    const bl_node *n = bl_at(g, ref);
    bool is_number = n->type == BL_FLOAT || n->type == BL_INT;
    if (n->op == BL_LOOP_OUT && is_number && !n->loops && bl_is(f, ref, BL_LOOPED))
        return (target){n->type == BL_INT ? bl_op1(g, BL_S2F, ref) : ref, STEP};
    if (!bl_is_cause(f, ref) || n->loops) return (target){0};
    bl_gap gap = bl_gap_of(f, ref);
    return (target){gap.value, gap.repeats ? WHOLE_NUMBER : ZERO};
}

static float lane_position(const hunt *h, uint32_t lane) {
    return h->at + h->reach * ((float)lane - 1.5f) / 1.5f;
}

static bool is_exempt(const void *facts, bl_ref ref) {
    return bl_is_exempt(facts, ref);
}

static void run(const bl_evaluator *e, const hunt *hunts, const bl_plane *planes) {
    for (uint32_t i = 0; i < e->leaves.count; i++) {
        bl_scalar *lanes = bl_lanes(e, e->leaves.at[i]);
        bl_type type = bl_at(e->g, e->leaves.at[i])->type;
        for (uint32_t k = 0; k < e->how.lanes; k++) {
            const hunt *h = &hunts[k / 4];
            float t = lane_position(h, k % 4);
            float x = h->from[0] + (h->is_square ? SQUARE * (float)(k & 1) : t * h->along[0]);
            float y = h->from[1] + (h->is_square ? SQUARE * (float)(k >> 1 & 1) : t * h->along[1]);
            lanes[k] = bl_plane_at(planes[(i * e->how.lanes + k) / 4], type, x, y, 0);
        }
    }
    bl_evaluate(e, BL_HOLD_PER_QUAD);
}

static void read_gaps(const hunt *h, const bl_scalar *lanes, float gaps[4]) {
    float whole = h->target.quarry == WHOLE_NUMBER ? roundf((lanes[1].f + lanes[2].f) / 2) : 0;
    for (int i = 0; i < 4; i++) gaps[i] = lanes[i].f - whole;
}

static void follow_gradient(hunt *h, const float gaps[4]) {
    float x = (gaps[1] - gaps[0]) / SQUARE, y = (gaps[2] - gaps[0]) / SQUARE,
          slope = sqrtf(x * x + y * y);
    float step = LONGEST_STEP / 8; /* onwards, off a plateau */
    if (slope > 0 && isfinite(slope)) {
        h->along[0] = x / slope, h->along[1] = y / slope;
        step = fmaxf(fminf(-gaps[0] / slope, LONGEST_STEP), -LONGEST_STEP);
    }
    for (int axis = 0; axis < 2; axis++) h->from[axis] += step * h->along[axis];
    h->reach = fmaxf(fminf(fabsf(step) / 2, FIRST_REACH), SQUARE);
}

static void follow_secant(hunt *h, const float gaps[4]) {
    float best = INFINITY, to = h->at + 2 * h->reach, width = h->reach / 1.5f;
    bool brackets = false;
    for (uint32_t i = 0; i < 3; i++) {
        float share = gaps[i] / (gaps[i] - gaps[i + 1]), miss = fabsf(share - 0.5f);
        if (!(miss < best)) continue;
        best = miss, brackets = miss <= 0.5f;
        to = lane_position(h, i) + fmaxf(fminf(share * width, LONGEST_STEP), -LONGEST_STEP);
    }
    float reach = brackets ? h->reach / 8 : fmaxf(fabsf(to - h->at) / 6, h->reach / 4);
    h->at = to;
    h->reach = fmaxf(fminf(reach, FIRST_REACH), LAST_REACH);
}

/* The step that differs most from the middle one of the three. */
static void close_in(hunt *h, const float values[4]) {
    float steps[3] = {values[1] - values[0], values[2] - values[1], values[3] - values[2]};
    float middle = fmaxf(fminf(steps[0], steps[1]), fminf(fmaxf(steps[0], steps[1]), steps[2]));
    uint32_t best = 1;
    for (uint32_t i = 0; i < 3; i += 2)
        if (fabsf(steps[i] - middle) > fabsf(steps[best] - middle)) best = i;
    h->at = (lane_position(h, best) + lane_position(h, best + 1)) / 2;
    h->reach /= 3;
}

static bool has_arrived(const hunt *h, const float gaps[4]) {
    if (h->target.quarry == STEP) return true;
    bool is_near = h->target.quarry == ZERO || fabsf(gaps[3] - gaps[0]) < 0.02f;
    return is_near && gaps[1] * gaps[2] < 0 && gaps[0] * gaps[1] > 0 && gaps[2] * gaps[3] > 0;
}

static bool jumps(const bl_node *n, const bl_scalar *v) {
    if (n->type != BL_FLOAT) return n->type != BL_HANDLE && v[1].u != v[2].u;
    float beside = fmaxf(fabsf(v[1].f - v[0].f), fabsf(v[3].f - v[2].f));
    return fabsf(v[2].f - v[1].f) > 4 * beside + LEAST_JUMP + 1e-5f * fabsf(v[1].f);
}

/* Whether a node that does not jump, though `jumping` of its operands do, has undone their jumps.
 * Otherwise it only hides them here, as a product with zero does. */
static bool undoes(const bl_evaluator *e, const bl_node *n, uint32_t jumping, size_t first) {
    if (n->op != BL_SELECT) return jumping > 1 && n->op >= BL_ADD && n->op <= BL_DOT;
    const bl_scalar *on = bl_lanes(e, n->args[0]) + first, *a = bl_lanes(e, n->args[1]) + first,
                    *b = bl_lanes(e, n->args[2]) + first;
    return on[1].u != on[2].u && (a[0].u != b[0].u || a[3].u != b[3].u);
}

/* Marks what jumps between the middle lanes of the quad at `first`, and says what became of it. */
static uint8_t follow_jump(const bl_evaluator *e, const bl_facts *f, bl_refs roots, size_t first,
                           uint8_t *seen, bool *jumped) {
    bool is_undone = false, is_hidden = false;
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        if (!bl_is(f, ref, BL_BROKEN) || n->loops || n->op == BL_LOOP) continue;
        uint32_t jumping = 0;
        for (uint32_t k = 0; k < n->count; k++) jumping += jumped[n->args[k]];
        bool may_jump = jumping || bl_is_cause(f, ref) || n->op == BL_LOOP_OUT;
        jumped[ref] = may_jump && jumps(n, bl_lanes(e, ref) + first);
        if (jumped[ref]) seen[ref] |= BL_JUMPED;
        is_hidden |= jumping && bl_is_cause(f, ref);
        if (!jumping || jumped[ref]) continue;
        if (undoes(e, n, jumping, first))
            is_undone = true;
        else
            is_hidden = true;
    }
    for (uint32_t i = 0; i < roots.count; i++)
        if (jumped[roots.at[i]]) return BL_CROSSED | BL_SHOWS;
    return is_undone && !is_hidden ? BL_CROSSED | BL_CANCELS : BL_CROSSED;
}

typedef BL_LIST(target) targets;

/* The search for all of a shader's jumps. A target's number is its place in the list, plus one. */
typedef struct search {
    targets list;
    bl_map numbers;
    uint8_t *verdicts; /* by number */
    bool *is_seen;     /* by number: it was found within the picture */
    bl_crossings found;
} search;

static uint32_t number_of(const search *s, target t) {
    return bl_map_get(&s->numbers, 4 * t.gap + t.quarry);
}

static void add_target(bl_arena *arena, search *s, target found) {
    if (!found.gap || number_of(s, found)) return;
    BL_PUSH(arena, s->list, found);
    bl_map_set(arena, &s->numbers, 4 * found.gap + found.quarry, s->list.count);
}

/* If there are too many targets, the hunts are spread evenly over them. A step has no slope to lead
 * to it, so every other hunt for one starts beside a jump that has been found. */
static hunt *start_hunts(const search *s, targets list, uint32_t count) {
    hunt *hunts = BL_NEW(s->found.scene->f->g->arena, hunt, count);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t which =
            count < list.count ? list.count - 1 - i * list.count / count : i % list.count;
        uint32_t round = i / list.count;
        float angle = 6.2831853f * bl_random(FIRST_SEED, i);
        bool is_step = list.at[which].quarry == STEP;
        hunt *h = &hunts[i];
        *h = (hunt){.target = list.at[which],
                    .view = {.seed = FIRST_SEED * (is_step ? 2u : 1u) + i,
                             .level = (3 * round + which) % HUNTED_LEVELS,
                             .zoom = 1},
                    .along = {bl_cosf(angle), bl_sinf(angle)},
                    .is_square = !is_step,
                    .reach = FIRST_REACH};
        if (!s->found.views.count || round % 2) continue;
        h->view = s->found.views.at[(uint32_t)(bl_random(1, i) * (float)s->found.views.count)];
        h->from[0] = h->view.x, h->from[1] = h->view.y, h->at = 1.1f * FIRST_REACH;
        h->view.x = h->view.y = 0;
    }
    return hunts;
}

static bl_evaluator run_hunts(bl_scene *scene, bl_refs roots, hunt *hunts, uint32_t count) {
    bl_graph *g = scene->f->g;
    bl_refs wanted = {0};
    for (uint32_t i = 0; i < roots.count + count; i++)
        BL_PUSH(g->arena, wanted,
                i < roots.count ? roots.at[i] : hunts[i - roots.count].target.gap);
    bl_evaluator e = bl_evaluator_create(
        g, wanted.at, wanted.count,
        (bl_evaluation){4 * count, scene->max_turns, .holds = is_exempt, .context = scene->f});
    bl_plane *planes = BL_NEW(g->arena, bl_plane, (size_t)e.leaves.count * count);
    for (uint32_t i = 0; i < e.leaves.count * count; i++)
        planes[i] = bl_plane_of(scene, e.leaves.at[i / count], hunts[i % count].view);
    for (int round = 0; round < ROUNDS; round++) {
        run(&e, hunts, planes);
        for (uint32_t i = 0; i < count; i++) {
            float gaps[4];
            read_gaps(&hunts[i], bl_lanes(&e, hunts[i].target.gap) + (size_t)4 * i, gaps);
            (hunts[i].is_square               ? follow_gradient
             : hunts[i].target.quarry == STEP ? close_in
                                              : follow_secant)(&hunts[i], gaps);
            hunts[i].is_square &= round + 1 < NEWTON_ROUNDS;
            if (round + 1 < ROUNDS) continue;
            hunts[i].reach = hunts[i].target.quarry == STEP ? 3 * hunts[i].reach : LAST_REACH;
        }
    }
    run(&e, hunts, planes);
    return e;
}

/* Hunts the targets that are steps, or the others. They get their part of the scene's quads. */
static void hunt_down(search *s, bool takes_steps) {
    bl_scene *scene = s->found.scene;
    bl_arena *arena = scene->f->g->arena;
    targets list = {0};
    for (uint32_t i = 0; i < s->list.count; i++)
        if ((s->list.at[i].quarry == STEP) == takes_steps) BL_PUSH(arena, list, s->list.at[i]);
    if (!list.count) return;
    uint32_t count = (scene->quads * list.count + s->list.count - 1) / s->list.count;
    if (count > HUNTS_EACH * list.count) count = HUNTS_EACH * list.count;
    hunt *hunts = start_hunts(s, list, count);
    bl_evaluator e = run_hunts(scene, scene->roots, hunts, count);
    bool *jumped = BL_NEW(arena, bool, scene->f->count);
    for (uint32_t i = 0; i < count; i++) {
        hunt *h = &hunts[i];
        float gaps[4];
        read_gaps(h, bl_lanes(&e, h->target.gap) + (size_t)4 * i, gaps);
        h->view.x = h->from[0] + h->at * h->along[0], h->view.y = h->from[1] + h->at * h->along[1];
        bool is_on_screen = bl_is_on_screen(scene, h->view);
        if (!has_arrived(h, gaps)) {
            if (is_on_screen) BL_PUSH(arena, s->found.misses, h->view);
            continue;
        }
        uint32_t number = number_of(s, h->target);
        uint8_t verdict =
            follow_jump(&e, scene->f, scene->roots, (size_t)4 * i, s->found.seen, jumped);
        s->verdicts[number] |= verdict;
        h->view.jump = verdict & BL_SHOWS ? number : 0;
        if (!is_on_screen) continue;
        BL_PUSH(arena, s->found.views, h->view);
        s->is_seen[number] = true;
    }
}

bl_crossings bl_find_crossings(bl_scene *scene) {
    const bl_facts *f = scene->f;
    bl_arena *arena = f->g->arena;
    search s = {
        .found = {.scene = scene, .is_complete = true, .seen = BL_NEW(arena, uint8_t, f->count)}};
    target *of_node = BL_NEW(arena, target, f->order.count);
    for (uint32_t i = 0; i < f->order.count; i++)
        add_target(arena, &s, of_node[i] = target_of(f, f->order.at[i]));
    for (uint32_t i = 0; i < scene->roots.count && i < 2; i++)
        if (bl_is(f, scene->roots.at[i], BL_ROUGH))
            add_target(arena, &s, (target){scene->roots.at[i], STEP});
    s.verdicts = BL_NEW(arena, uint8_t, s.list.count + 1);
    s.is_seen = BL_NEW(arena, bool, s.list.count + 1);
    hunt_down(&s, false);
    hunt_down(&s, true);
    for (uint32_t i = 0; i < s.list.count; i++) s.found.is_complete &= s.is_seen[i + 1];
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        s.found.seen[ref] |= s.verdicts[number_of(&s, of_node[i])];
        /* A test of a cell's number flips at only some of its borders, and a hunt for a step in a
         * loop's count ends somewhere whether it finds one or not. */
        bool may_hide = (bl_is(f, ref, BL_SWITCH) && !bl_is_cause(f, ref)) ||
                        (of_node[i].quarry == STEP && !bl_is(f, ref, BL_SLOPED));
        /* A glow is flat white at its pole, and has its edge wherever its strength puts it. */
        s.found.is_complete &= bl_kind_of(f, ref) != BL_KIND_SPIKE || s.found.seen[ref] & BL_SHOWS;
        s.found.is_complete &= !may_hide || s.found.seen[ref] & BL_JUMPED;
    }
    return s.found;
}
