/* What a search for the nearest point finds, such as the colour of a Voronoi cell. The search is
 * made to keep the runner-up as well, and the two are blended by the coverage of their border. */
#include "analysis/nearest.h"

#include "analysis/causes.h"
#include "ir/library.h"
#include "rules/footprint/domain.h"
#include "rules/footprint/gradient.h"
#include "rules/footprint/room.h"

enum { MAX_TESTS = 32, MAX_FINDINGS = 4, MAX_COPIED_NODES = 200 };

#define FAR_AWAY 1e9f

typedef struct search {
    bl_refs tests;    /* last first */
    bl_refs findings; /* what it keeps of the nearest */
    bl_refs cone;     /* the code that reads them */
} search;

static bool is_finding_or_cause(const void *facts, bl_ref ref) {
    return bl_is_cause(facts, ref) || bl_is_step_of_search(facts, ref);
}

static bool find_search(const bl_facts *f, bl_ref ref, search *s) {
    if (bl_is(f, ref, BL_SLOPED) || !bl_is(f, ref, BL_SWITCHED | BL_HASHED)) return false;
    s->findings = bl_frontier(f, (bl_refs){&ref, 1, 0}, is_finding_or_cause, f, &s->cone);
    if (!s->findings.count || s->findings.count > MAX_FINDINGS || s->cone.count > MAX_COPIED_NODES)
        return false;
    for (uint32_t i = 0; i < s->cone.count; i++)
        if (bl_at(f->g, s->cone.at[i])->op < BL_SELECT &&
            bl_at(f->g, s->cone.at[i])->op != BL_TABLE)
            return false;
    for (uint32_t i = 0; i < s->findings.count; i++) {
        bl_refs tests = bl_tests_of_search(f, s->findings.at[i]);
        if (!tests.count || tests.count > MAX_TESTS || (i && tests.at[0] != s->tests.at[0]))
            return false;
        s->tests = tests;
    }
    return true;
}

static bool matches(const bl_subject *s, bl_ref ref) {
    return find_search(&s->facts, ref, &(search){0});
}

/* What is found if only the test at `winner` holds, or none does. */
static bl_ref found_by(const bl_facts *f, const search *s, bl_ref finding, uint32_t winner) {
    bl_ref outcomes[MAX_TESTS];
    for (uint32_t i = 0; i < s->tests.count; i++) outcomes[i] = bl_bool(f->g, i == winner);
    return bl_given(f, finding, s->tests.at, outcomes, s->tests.count);
}

static bl_ref runner_up(const bl_facts *f, const search *s, bl_ref finding,
                        const bl_ref *is_second) {
    bl_graph *g = f->g;
    bl_ref first = found_by(f, s, finding, s->tests.count), second = first;
    for (uint32_t i = s->tests.count; i-- > 0;) {
        bl_ref candidate = found_by(f, s, finding, i);
        second = bl_select(g, s->tests.at[i], first, bl_select(g, is_second[i], candidate, second));
        first = bl_select(g, s->tests.at[i], candidate, first);
    }
    return second;
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    search s = {0};
    if (!find_search(r->f, ref, &s)) return bl_mean(0);
    bl_ref start = bl_at(g, s.tests.at[s.tests.count - 1])->args[1], is_second[MAX_TESTS];
    bl_distance first = bl_distance_of(r, start);
    bl_distance second = bl_at(g, start)->varies ? bl_distance_of(r, bl_float(g, FAR_AWAY)) : first;
    for (uint32_t i = s.tests.count; i-- > 0;) {
        bl_distance candidate = bl_distance_of(r, bl_at(g, s.tests.at[i])->args[0]);
        is_second[i] = bl_less(g, candidate.gradient.mean, second.gradient.mean);
        second = bl_choose_distance(g, is_second[i], candidate, second);
        second = bl_choose_distance(g, s.tests.at[i], first, second);
        first = bl_choose_distance(g, s.tests.at[i], candidate, first);
    }
    bl_map map = {0};
    for (uint32_t i = 0; i < s.findings.count; i++)
        bl_map_set(g->arena, &map, s.findings.at[i],
                   runner_up(r->f, &s, s.findings.at[i], is_second));
    bl_copy_cone(g, s.cone, &map);
    bl_gradient gap = bl_gradient_difference(g, second.gradient, first.gradient);
    bl_ref variance = bl_gradient_variance(r, &gap);
    bl_ref share =
        bl_select(g, bl_moves(g, variance, bl_float(g, 0)),
                  BL_BUILTIN(g, "bl_edge_coverage", gap.mean, variance).at[0], bl_float(g, 1));
    bl_ref other = bl_as_number(g, bl_mapped(&map, ref)), own = bl_as_number(g, ref);
    if (bl_is(r->f, ref, BL_RISKY)) other = bl_finite_or(g, bl_number_or_huge(r->f, other), own);
    return bl_mean(bl_lerp(g, other, own, share));
}

const bl_rule bl_nearest_rule = {
    .name = "nearest",
    .finding = "search for the nearest point",
    .effect = "blended with the runner-up",
    .takes_whole = true,
    .share = 0.25f,
    .matches = matches,
    .emit = emit,
};
