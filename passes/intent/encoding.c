#include "intent/encoding.h"

#include "analysis/causes.h"
#include "ir/build.h"

#include <math.h>

/* 255, 256, 1023 and the like, or a power or an inverse of one. */
static bool is_radix(float x) {
    static const float radixes[] = {255, 256, 1023, 1024, 4095, 65535};
    x = fabsf(x) < 1 ? 1 / fabsf(x) : fabsf(x);
    for (size_t i = 0; i < sizeof radixes / sizeof *radixes; i++) {
        float power = radixes[i];
        for (int k = 0; k < 3; k++, power *= radixes[i])
            if (fabsf(x - power) < 1e-3f * power) return true;
    }
    return false;
}

static bool has_radix_scale(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    float scale;
    if ((n->op == BL_MUL || n->op == BL_DIV) && bl_is_float(f->g, n->args[1], &scale) &&
        is_radix(scale))
        return true;
    return bl_is_float(f->g, bl_affine_of(f, ref).scale, &scale) && is_radix(scale);
}

/* A wrap or a cell at a radix, or a whole number that is stored as so many steps of a byte. */
static bool is_digit(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    float period;
    if (n->op == BL_MUL || n->op == BL_DIV)
        return bl_is(f, n->args[0], BL_WHOLE) && bl_is(f, n->args[0], BL_ROUGH) &&
               !bl_is(f, n->args[0], BL_HASHED) && has_radix_scale(f, ref);
    if (!bl_repeats(f, ref)) return false;
    return has_radix_scale(f, n->args[0]) ||
           (n->op == BL_MOD && bl_is_float(f->g, n->args[1], &period) && is_radix(period));
}

static uint32_t count_magnitudes(const bl_facts *f, bl_ref ref, int depth) {
    const bl_node *n = bl_at(f->g, ref);
    uint32_t count = n->op == BL_ABS;
    for (uint32_t i = 0; depth && (n->op == BL_ADD || n->op == BL_DOT) && i < n->count; i++)
        count += count_magnitudes(f, n->args[i], depth - 1);
    return count;
}

/* A signed component over the sum of all three's magnitudes. Blend weights have no sign. */
static bool is_on_octahedron(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    for (uint32_t i = 0; n->op == BL_MUL && i < 2; i++) {
        const bl_node *scale = bl_at(f->g, n->args[i]);
        if (scale->op == BL_DIV && count_magnitudes(f, scale->args[1], 3) == 3)
            return bl_range_of(f, n->args[!i]).low < 0;
    }
    return n->op == BL_DIV && count_magnitudes(f, n->args[1], 3) == 3 &&
           bl_range_of(f, n->args[0]).low < 0;
}

/* A picture passes through edges, ramps and waves on its way out. A code does not. */
static bool draws(const void *facts, bl_ref ref) {
    bl_kind kind = bl_kind_of(facts, ref);
    return kind == BL_KIND_EDGE || kind == BL_KIND_RAMP || kind == BL_KIND_WAVE ||
           kind == BL_KIND_HASH || bl_is_exempt(facts, ref) || !bl_is(facts, ref, BL_VARIES);
}

bl_ref bl_find_shared_scale(const bl_clues *c, const bl_output *output) {
    const bl_facts *f = c->f;
    bl_refs channels = bl_channels_of(c, output);
    if (channels.count != 4 || bl_is(f, channels.at[3], BL_SLOPED)) return 0;
    bl_refs causes = bl_nearest_causes(f, channels.at[3], NULL);
    if (causes.count != 1 || bl_kind_of(f, causes.at[0]) != BL_KIND_CELL) return 0;
    for (uint32_t i = 0; i < 3; i++)
        if (!bl_has_ref(bl_cone(f->g, &channels.at[i], 1, draws, f), causes.at[0]) ||
            channels.at[i] == channels.at[3])
            return 0;
    return causes.at[0];
}

static bool is_a_count(const bl_facts *f, bl_ref ref) {
    bl_refs causes = bl_nearest_causes(f, ref, NULL);
    for (uint32_t i = 0; i < causes.count; i++)
        if (bl_kind_of(f, causes.at[i]) != BL_KIND_CELL) return false;
    bl_op op = bl_at(f->g, ref)->op;
    return causes.count && bl_is(f, ref, BL_WHOLE) && (op == BL_FLOOR || op == BL_ADD) &&
           bl_range_of(f, ref).high > 2;
}

/* Whether another channel holds another digit: it reads the same value, but not by this wrap. */
static bool has_other_digit(const bl_facts *f, bl_refs channels, bl_ref digit) {
    bl_ref value = bl_affine_of(f, bl_at(f->g, digit)->args[0]).base;
    for (uint32_t i = 0; i < channels.count; i++) {
        bl_refs cone = bl_cone(f->g, &channels.at[i], 1, NULL, NULL);
        if (bl_has_ref(cone, value) && !bl_has_ref(cone, digit)) return true;
    }
    return false;
}

/* A wrap and the number of its cell, each a channel of its own, as in a colour table's slices. */
static bl_ref find_split_coordinate(const bl_facts *f, bl_refs channels) {
    for (uint32_t i = 0; i < channels.count; i++)
        for (uint32_t k = 0; k < channels.count; k++) {
            const bl_node *wrap = bl_at(f->g, bl_affine_of(f, channels.at[i]).base);
            const bl_node *cell = bl_at(f->g, bl_affine_of(f, channels.at[k]).base);
            if ((wrap->op == BL_FRACT || wrap->op == BL_MOD) && cell->op == BL_FLOOR &&
                cell->varies &&
                bl_affine_of(f, wrap->args[0]).base == bl_affine_of(f, cell->args[0]).base)
                return channels.at[k];
        }
    return 0;
}

/* A single wrap at 256 is a pattern. */
bl_ref bl_find_digits(const bl_clues *c, const bl_output *output) {
    const bl_facts *f = c->f;
    bl_refs channels = bl_channels_of(c, output);
    bl_refs cone = bl_cone(f->g, channels.at, channels.count, draws, f);
    for (uint32_t i = 0; i < cone.count; i++)
        if (is_digit(f, cone.at[i]) &&
            (!bl_repeats(f, cone.at[i]) || has_other_digit(f, channels, cone.at[i])))
            return cone.at[i];
    return find_split_coordinate(f, channels);
}

bl_ref bl_find_octahedral(const bl_clues *c, const bl_output *output) {
    bl_refs channels = bl_channels_of(c, output);
    bl_refs cone = bl_cone(c->f->g, channels.at, channels.count, draws, c->f);
    for (uint32_t i = 0; i < cone.count; i++)
        if (is_on_octahedron(c->f, cone.at[i])) return cone.at[i];
    return 0;
}

bl_ref bl_find_bits(const bl_clues *c, const bl_output *output) {
    bl_refs channels = bl_channels_of(c, output);
    for (uint32_t i = 0; i < channels.count; i++)
        if (bl_at(c->f->g, channels.at[i])->op == BL_FROM_BITS) return channels.at[i];
    return 0;
}

bl_ref bl_find_cell_number(const bl_clues *c, const bl_output *output) {
    bl_refs channels = bl_channels_of(c, output);
    for (uint32_t i = 0; i < channels.count; i++)
        if (is_a_count(c->f, channels.at[i])) return channels.at[i];
    return 0;
}
