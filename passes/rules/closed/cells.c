/* Values that are constant per cell. They are worked out for each cell that the footprint can
 * touch and weighted by coverage, which is exact whatever the code does with the cell's number. */
#include "analysis/causes.h"
#include "ir/library.h"
#include "rules/footprint/gradient.h"
#include "rules/idioms.h"

enum { MAX_AXES = 3, MAX_PERIOD = 6, MAX_COPIED_NODES = 400 };

typedef struct lattice {
    bl_rewriter *r;
    bl_ref root;
    bl_refs axes, cone;
    uint32_t choices;                  /* cells per axis */
    bl_ref cell[MAX_AXES][MAX_PERIOD]; /* their numbers */
    bl_ref weight[MAX_AXES][MAX_PERIOD];
} lattice;

static bool find_lattice(bl_rewriter *r, bl_ref ref, lattice *l) {
    *l = (lattice){.r = r, .root = ref};
    if (bl_is(r->f, ref, BL_SLOPED)) return false;
    l->axes = bl_nearest_causes(r->f, ref, &l->cone);
    for (uint32_t i = 0; i < l->axes.count; i++)
        if (bl_kind_of(r->f, l->axes.at[i]) != BL_KIND_CELL) return false;
    for (uint32_t i = 0; i < l->cone.count; i++)
        if (bl_at(r->g, l->cone.at[i])->uses_quad || bl_at(r->g, l->cone.at[i])->loops)
            return false;
    return l->axes.count && l->axes.count <= MAX_AXES && l->cone.count <= MAX_COPIED_NODES;
}

static bl_ref value_in(const lattice *l, const bl_ref *cell) {
    bl_graph *g = l->r->g;
    bl_map map = {0};
    for (uint32_t i = 0; i < l->axes.count && i < MAX_AXES; i++) {
        bool is_int = bl_at(g, l->axes.at[i])->type == BL_INT;
        bl_map_set(g->arena, &map, l->axes.at[i], is_int ? bl_op1(g, BL_F2S, cell[i]) : cell[i]);
    }
    bl_copy_cone(g, l->cone, &map);
    return bl_as_number(g, bl_mapped(&map, l->root));
}

static bl_ref blend(const lattice *l, bl_ref *cell, uint32_t axis) {
    if (axis == l->axes.count || axis == MAX_AXES) return value_in(l, cell);
    bl_graph *g = l->r->g;
    cell[axis] = l->cell[axis][0];
    bl_ref first = blend(l, cell, axis + 1), sum = first;
    for (uint32_t k = 1; k < l->choices; k++) {
        cell[axis] = l->cell[axis][k];
        sum = bl_mad(g, bl_sub(g, blend(l, cell, axis + 1), first), l->weight[axis][k], sum);
    }
    return sum;
}

static bool rounds_to_zero(const bl_node *n) {
    return n->op == BL_TRUNC || n->op == BL_F2S || n->op == BL_F2U;
}

/* The coordinate whose floor is the cell's number. Rounding towards zero shifts the negative half.
 */
static bl_moments coordinate(bl_rewriter *r, bl_ref axis) {
    bl_graph *g = r->g;
    bl_moments x = bl_phase_of(r, axis);
    if (bl_at(g, axis)->op == BL_ROUND) x.mean = bl_offset(g, x.mean, 0.5f);
    if (rounds_to_zero(bl_at(g, axis)) && bl_range_of(r->f, bl_at(g, axis)->args[0]).low < 0)
        x.mean = bl_add(g, x.mean, bl_indicator(g, bl_less(g, x.mean, bl_float(g, -0.5f))));
    return x;
}

/* Constants fold and equal expressions are one node, so comparing references compares values. */
static bool has_period(const lattice *l, int period) {
    static const int cells[][MAX_AXES] = {{2, 0, 1},   {7, 3, -4},  {-1, 4, 0},    {5, -6, 9},
                                          {-8, -3, 2}, {13, 22, 5}, {38, -17, 11}, {-29, 41, -7},
                                          {3, 1, 2},   {4, 5, 6},   {6, 2, 3},     {101, 64, -75}};
    bl_graph *g = l->r->g;
    for (size_t t = 0; t < sizeof cells / sizeof *cells; t++) {
        bl_ref far[MAX_AXES] = {0}, near[MAX_AXES] = {0};
        for (int i = 0; i < MAX_AXES; i++) {
            far[i] = bl_float(g, (float)cells[t][i]);
            near[i] = bl_float(g, (float)((cells[t][i] % period + period) % period));
        }
        if (value_in(l, far) != value_in(l, near)) return false;
    }
    return true;
}

/* The operations with which code can make cell numbers repeat. */
static bool may_repeat(const lattice *l) {
    for (uint32_t i = 0; i < l->cone.count; i++) {
        bl_op op = bl_at(l->r->g, l->cone.at[i])->op;
        if (op == BL_MOD || op == BL_FRACT || op == BL_FLOOR || (op >= BL_SMOD && op <= BL_IAND))
            return true;
    }
    return false;
}

static bl_ref checkerboard(const lattice *l, const bl_moments *phases) {
    bl_graph *g = l->r->g;
    bl_ref values[4], covariance = bl_phase_covariance(l->r, l->axes.at[0], l->axes.at[1]);
    for (int i = 0; i < 4; i++)
        values[i] = value_in(l, (bl_ref[MAX_AXES]){l->cell[0][i & 1], l->cell[1][i >> 1]});
    return bl_checker_blend(g, phases, bl_scale(g, covariance, 0.25f), values);
}

bl_ref bl_parity_mean(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    lattice l;
    if (!find_lattice(r, ref, &l) || !may_repeat(&l)) return 0;
    uint32_t longest = l.axes.count == 1 ? MAX_PERIOD : l.axes.count == 2 ? 3 : 2;
    for (l.choices = 2; l.choices <= longest && !has_period(&l, (int)l.choices);) l.choices++;
    if (l.choices > longest) return 0;
    float share = 1 / (float)l.choices;
    bl_ref hard[] = {bl_float(g, 0), bl_float(g, 0)}, cell[MAX_AXES] = {0};
    bl_moments phases[MAX_AXES] = {{0}};
    for (uint32_t i = 0; i < l.axes.count; i++) {
        bl_moments x = coordinate(r, l.axes.at[i]);
        phases[i] = x =
            (bl_moments){bl_scale(g, x.mean, share), bl_scale(g, x.variance, share * share)};
        for (uint32_t k = 0; k < l.choices; k++) {
            l.cell[i][k] = bl_float(g, (float)k);
            l.weight[i][k] = bl_pulse_train(g, x, bl_float(g, (float)k * share),
                                            bl_float(g, (float)(k + 1) * share), hard);
        }
    }
    return l.choices == 2 && l.axes.count == 2 ? checkerboard(&l, phases) : blend(&l, cell, 0);
}

bl_ref bl_cells_mean(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    lattice l;
    if (!find_lattice(r, ref, &l) || l.axes.count > 2) return 0;
    bl_ref cell[MAX_AXES] = {0};
    l.choices = 2;
    for (uint32_t i = 0; i < l.axes.count; i++) {
        bl_moments x = coordinate(r, l.axes.at[i]);
        bl_ref upper = bl_op1(g, BL_FLOOR, bl_offset(g, x.mean, 0.5f));
        bl_ref past = bl_offset(g, bl_sub(g, x.mean, upper), 1e-14f);
        l.cell[i][0] = bl_offset(g, upper, -1);
        if (rounds_to_zero(bl_at(g, l.axes.at[i]))) {
            bl_ref at_zero =
                bl_less(g, bl_abs(g, bl_gradient_of(r, bl_at(g, l.axes.at[i])->args[0]).mean),
                        bl_float(g, 0.5f));
            l.cell[i][0] = bl_select(g, at_zero, upper, l.cell[i][0]);
        }
        l.cell[i][1] = upper;
        l.weight[i][1] = BL_BUILTIN(g, "bl_edge_coverage", past, x.variance).at[0];
    }
    return blend(&l, cell, 0);
}
