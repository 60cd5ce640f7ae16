#include "rules/table.h"

#include "intent/per_pixel.h"

#include <string.h>

/* A row names the bl_rule that the rule's own file defines. Closed forms are tried in this order,
 * cheapest first. */
#define ROWS(ROW)                                                                                  \
    ROW(bl_noise_rule)                                                                             \
    ROW(bl_checker_rule)                                                                           \
    ROW(bl_coverage_rule)                                                                          \
    ROW(bl_edge_rule)                                                                              \
    ROW(bl_wave_rule)                                                                              \
    ROW(bl_parity_rule)                                                                            \
    ROW(bl_spot_rule)                                                                              \
    ROW(bl_cells_rule)                                                                             \
    ROW(bl_nearest_rule)                                                                           \
    ROW(bl_quadrature_rule)                                                                        \
    ROW(bl_beats_rule)                                                                             \
    ROW(bl_sides_rule)                                                                             \
    ROW(bl_lit_pattern_rule)                                                                       \
    ROW(bl_means_rule)                                                                             \
    ROW(bl_centre_rule)                                                                            \
    ROW(bl_highlight_rule)                                                                         \
    ROW(bl_sparkle_rule)                                                                           \
    ROW(bl_seam_rule)                                                                              \
    ROW(bl_pixel_art_rule)                                                                         \
    ROW(bl_cutout_rule)                                                                            \
    ROW(bl_distance_field_rule)                                                                    \
    ROW(bl_half_filtered_rule)                                                                     \
    ROW(bl_sample_rule)                                                                            \
    ROW(bl_gaussian_rule)                                                                          \
    ROW(bl_dorn_rule)                                                                              \
    ROW(bl_box_rule)                                                                               \
    ROW(bl_tent_rule)

#define DECLARE(rule) extern const bl_rule rule;
#define ADDRESS(rule) &(rule),

ROWS(DECLARE)

const bl_rule *const *bl_rule_rows(void) {
    static const bl_rule *const rows[] = {ROWS(ADDRESS) NULL};
    return rows;
}

const bl_rule *bl_rule_named(const char *name) {
    BL_EACH_RULE (rule)
        if (!strcmp(rule->name, name)) return rule;
    return NULL;
}

const bl_rule *bl_rule_fitted(const bl_rule *rule, const bl_subject *s, bl_ref ref) {
    BL_EACH_RULE (other)
        if (!strcmp(other->name, rule->name) && other->matches(s, ref)) return other;
    return rule;
}

const bl_rule *bl_rule_of_family(bl_family family) {
    BL_EACH_RULE (rule)
        if (rule->family == family) return rule;
    return NULL;
}

const bl_rule *bl_passing_rule(void) {
    return &bl_means_rule;
}

const bl_rule *bl_keeping_rule(void) {
    return &bl_centre_rule;
}

const bl_rule *bl_rule_of_mode(bl_mode mode) {
    BL_EACH_RULE (rule)
        if (mode != BL_MODE_AUTO && rule->mode == mode) return rule;
    return NULL;
}

bool bl_is_closed_form_for(const bl_rule *rule, const bl_subject *s, bl_ref ref) {
    return rule->family == BL_CLOSED_FORM && !bl_is_filtered_edge_on_noise(&s->facts, ref) &&
           rule->matches(s, ref);
}
