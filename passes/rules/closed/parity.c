/* A value per cell that repeats every few cells, such as mod(cell.x + cell.y, 2). Each place in the
 * cycle is a pulse train, so it is right at any distance. */
#include "analysis/drift.h"
#include "rules/footprint/lattice.h"
#include "rules/footprint/phase.h"

/* Integer division and remainder round towards zero, and so may break the cycle below it. Constants
 * fold and equal expressions are one node, so comparing references compares values. */
static bool goes_on_below_zero(const bl_lattice *l, int period) {
    static const int cells[][BL_LATTICE_AXES] = {{7, 3, -4},  {-1, 4, 0},    {5, -6, 9},
                                                 {-8, -3, 2}, {38, -17, 11}, {-29, 41, -7}};
    bl_graph *g = l->g;
    for (size_t t = 0; t < sizeof cells / sizeof *cells; t++) {
        bl_ref far[BL_LATTICE_AXES] = {0}, near[BL_LATTICE_AXES] = {0};
        for (int i = 0; i < BL_LATTICE_AXES; i++) {
            far[i] = bl_float(g, (float)cells[t][i]);
            near[i] = bl_float(g, (float)((cells[t][i] % period + period) % period));
        }
        if (bl_value_in_cell(l, far) != bl_value_in_cell(l, near)) return false;
    }
    return true;
}

static bl_ref checkerboard(bl_rewriter *r, const bl_lattice *l, const bl_moments *phases) {
    bl_graph *g = l->g;
    bl_ref values[4], covariance = bl_phase_covariance(r, l->axes.at[0], l->axes.at[1]);
    for (int i = 0; i < 4; i++)
        values[i] =
            bl_value_in_cell(l, (bl_ref[BL_LATTICE_AXES]){l->cell[0][i & 1], l->cell[1][i >> 1]});
    return bl_checker_blend(g, phases, bl_scale(g, covariance, 0.25f), values);
}

/* Finds the period too, as the lattice's choices. */
static bool find_cycle(const bl_facts *f, bl_ref ref, bl_lattice *l) {
    if (bl_is_cause(f, ref) || !bl_find_lattice(f, ref, l)) return false;
    uint32_t longest = l->axes.count == 1 ? BL_LATTICE_CHOICES : l->axes.count == 2 ? 3 : 2;
    for (l->choices = 2; l->choices <= longest; l->choices++)
        if (bl_repeats_every(f, ref, l->axes, l->choices) && goes_on_below_zero(l, (int)l->choices))
            return true;
    return false;
}

static bool matches(const bl_subject *s, bl_ref ref) {
    return find_cycle(&s->facts, ref, &(bl_lattice){0});
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    bl_lattice l;
    if (!find_cycle(r->f, ref, &l)) return bl_mean(0);
    float share = 1 / (float)l.choices;
    bl_moments phases[BL_LATTICE_AXES] = {{0}};
    for (uint32_t i = 0; i < l.axes.count; i++) {
        bl_moments x = bl_cell_coordinate(r, l.axes.at[i]);
        bl_train t = bl_train_of(r, l.axes.at[i]);
        phases[i] = t.phase =
            (bl_moments){bl_scale(g, x.mean, share), bl_scale(g, x.variance, share * share)};
        for (uint32_t k = 0; k < l.choices; k++) {
            l.cell[i][k] = bl_float(g, (float)k);
            l.weight[i][k] = bl_pulse_train(g, &t, bl_float(g, (float)k * share),
                                            bl_float(g, (float)(k + 1) * share));
        }
    }
    return bl_mean(l.choices == 2 && l.axes.count == 2 ? checkerboard(r, &l, phases)
                                                       : bl_blend_cells(&l));
}

const bl_rule bl_parity_rule = {
    .name = "idiom",
    .finding = "cycle of cells",
    .effect = "filtered by a formula",
    .share = 0.1f,
    .matches = matches,
    .emit = emit,
};
