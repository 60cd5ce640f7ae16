#include "intent/data.h"

#include "intent/names.h"
#include "ir/build.h"
#include "ir/lookup.h"

#include <math.h>

#define ID_WORDS "id ids pick picking entity "
#define PLACE_WORDS "pos position normal "
#define STATE_WORDS "state pos position positions vel velocity velocities "
#define OUTPUT_WORDS ID_WORDS STATE_WORDS "normal motion gbuffer seed "

enum { MAX_DEPTH = 6, MOST_LABELS = 8 };

/* A picture's arithmetic may undershoot a little. A sentinel or a force is further below zero. */
#define SENTINEL (-0.5f)

bl_ref bl_find_too_few(const bl_clues *c, const bl_output *output) {
    const bl_ref *at = bl_channels_of(c, output).at;
    bool is_padded = output->count == 4 && !c->brief.is_blend_known &&
                     bl_equals(c->f->g, at[2], 0) && bl_equals(c->f->g, at[3], 0);
    return output->count < 3 || is_padded ? at[0] : 0;
}

bl_ref bl_find_later_target(const bl_clues *c, const bl_output *output) {
    return output->location || output->count > 4 ? bl_channels_of(c, output).at[0] : 0;
}

static void add_choices(const bl_graph *g, bl_ref ref, int depth, bl_refs *choices) {
    const bl_node *n = bl_at(g, ref);
    if (n->op != BL_SELECT || !depth) {
        BL_PUSH(g->arena, *choices, ref);
        return;
    }
    for (int k = 1; k < 3; k++) add_choices(g, n->args[k], depth - 1, choices);
}

/* The values that a channel is chosen from. */
static bl_refs choices_of(const bl_graph *g, bl_ref channel) {
    bl_refs choices = {0};
    add_choices(g, channel, MAX_DEPTH, &choices);
    return choices;
}

static bool is_grey(bl_refs channels) {
    return channels.at[0] == channels.at[1] && channels.at[1] == channels.at[2];
}

/* The reciprocal length that normalises `ref`, or the varying that it is a component of. */
static bl_ref vector_of(const bl_graph *g, bl_ref ref) {
    const bl_node *n = bl_at(g, ref);
    for (uint32_t k = 0; n->op == BL_MUL && k < 2; k++)
        if (bl_at(g, n->args[k])->op == BL_RSQRT) return n->args[k];
    if (n->op == BL_DIV && bl_at(g, n->args[1])->op == BL_SQRT) return n->args[1];
    return n->op == BL_INPUT ? n->args[0] : 0;
}

/* ---- Signs ---- */

typedef struct signing {
    bl_ref source;  /* 0 if the value is not signed by construction */
    uint64_t print; /* the same for two values that one signed factor tints differently */
} signing;

static bool carries_a_lookup(const bl_graph *g, bl_ref ref, int depth) {
    const bl_node *n = bl_at(g, ref);
    if (n->op == BL_PART) return bl_lookup_of(g, n->args[0], NULL);
    bool carries = false;
    for (uint32_t k = 0; depth && n->op >= BL_SELECT && n->op <= BL_MUL && k < n->count; k++)
        carries |= carries_a_lookup(g, n->args[k], depth - 1);
    return carries;
}

static signing signing_of(const bl_facts *f, bl_ref ref, int depth);

static signing signing_of_operands(const bl_facts *f, const bl_node *n, int depth) {
    bl_ref first = n->args[n->op == BL_SELECT], last = n->args[n->count - 1];
    signing a = signing_of(f, first, depth - 1), b = {0};
    if (n->op != BL_NEG && n->op != BL_DIV) b = signing_of(f, last, depth - 1);
    bool is_sum = n->op == BL_ADD || n->op == BL_SUB;
    if (is_sum && !(a.source && b.source) &&
        !carries_a_lookup(f->g, a.source ? last : first, MAX_DEPTH))
        return (signing){0};
    if (n->op == BL_SUB && a.source) b.print = 0 - b.print;
    return (signing){a.source ? a.source : b.source, a.print + b.print};
}

static signing signing_of(const bl_facts *f, bl_ref ref, int depth) {
    const bl_node *n = bl_at(f->g, ref);
    if (!depth || !bl_is(f, ref, BL_SLOPED | BL_HASHED | BL_PINNED)) return (signing){0};
    signing found = {0};
    if (n->op >= BL_SELECT && n->op <= BL_NEG) found = signing_of_operands(f, n, depth);
    bl_range range = bl_range_of(f, ref);
    if (found.source || !isfinite(range.low) || range.low >= 0 || range.low != -range.high)
        return found;
    /* The difference of two steps has such a range too, and is a band. */
    bl_ref base = bl_affine_of(f, ref).base;
    n = bl_at(f->g, base);
    bool is_compound = n->op >= BL_SELECT && n->op <= BL_MAX && !vector_of(f->g, base);
    return is_compound ? found : (signing){base, n->hash};
}

static bool are_sine_and_cosine(const bl_graph *g, bl_ref a, bl_ref b) {
    const bl_node *x = bl_at(g, a), *y = bl_at(g, b);
    return ((x->op == BL_SIN && y->op == BL_COS) || (x->op == BL_COS && y->op == BL_SIN)) &&
           x->args[0] == y->args[0];
}

/* A shade between black and white, or a value that is made to stay between them. */
static bool has_a_shade(const bl_facts *f, bl_refs channels) {
    for (uint32_t i = 0; i < 3; i++) {
        bl_refs choices = choices_of(f->g, channels.at[i]);
        for (uint32_t k = 0; k < choices.count; k++) {
            bl_range range = bl_range_of(f, choices.at[k]);
            if (bl_at(f->g, choices.at[k])->op == BL_RSQRT) continue; /* the z of a normal */
            if (range.low >= 0 && range.low < 1 && range.high > 0 && range.high <= 1) return true;
        }
    }
    return false;
}

static bool has_a_sentinel(const bl_graph *g, bl_ref channel, bool is_shaded) {
    bl_refs choices = choices_of(g, channel);
    float value;
    for (uint32_t k = 0; k < choices.count; k++)
        if (bl_is_float(g, choices.at[k], &value) && (is_shaded ? value == -1 : value <= SENTINEL))
            return true;
    return false;
}

/* One signed value in several channels is a grey or a tint, and so a colour. */
bl_ref bl_find_signed(const bl_clues *c, const bl_output *output) {
    const bl_facts *f = c->f;
    bl_refs channels = bl_channels_of(c, output);
    signing first = {0};
    uint32_t count = 0;
    bool differ = false, is_shaded = has_a_shade(f, channels);
    for (uint32_t i = 0; i < channels.count; i++) {
        if ((i == 3 || !is_grey(channels)) &&
            has_a_sentinel(f->g, channels.at[i], is_shaded && i < 3))
            return channels.at[i];
        signing own = signing_of(f, channels.at[i], MAX_DEPTH);
        if (!own.source || (i == 3 && !count)) continue;
        if (!count++) first = own;
        if (are_sine_and_cosine(f->g, first.source, own.source)) return own.source;
        differ |= own.print != first.print;
    }
    return (differ || count == 1) && !is_shaded ? first.source : 0;
}

/* ---- Places and directions ---- */

/* The x of x * 0.5 + 0.5, or of (x + 1) / 2; else 0. */
static bl_ref centred(const bl_clues *c, bl_ref ref) {
    if (c->sums[ref].constant != 0.5) return 0;
    bl_ref x = ref;
    while (bl_at(c->f->g, x)->op >= BL_ADD && bl_at(c->f->g, x)->op <= BL_DIV &&
           bl_is_float(c->f->g, bl_at(c->f->g, x)->args[1], NULL))
        x = bl_at(c->f->g, x)->args[0];
    return c->sums[ref].rest == 0.5 * c->sums[x].rest ? x : 0;
}

static bool reads_a_direction(bl_graph *g, bl_ref ref) {
    bl_refs cone = bl_cone(g, &ref, 1, NULL, NULL);
    for (uint32_t i = 0; i < cone.count; i++)
        if (bl_at(g, cone.at[i])->op == BL_INPUT && bl_at(g, cone.at[i])->imm == 2) return true;
    return false;
}

/* An opaque picture may show a direction that it has made up from two coordinates. */
bl_ref bl_find_direction(const bl_clues *c, const bl_output *output) {
    bl_refs channels = bl_channels_of(c, output);
    bl_ref vectors[3];
    for (int i = 0; i < 3; i++) vectors[i] = vector_of(c->f->g, centred(c, channels.at[i]));
    if (!vectors[0] || vectors[0] != vectors[1] || is_grey(channels)) return 0;
    bool is_whole = vectors[1] == vectors[2];
    bool is_opaque = channels.count == 4 && bl_equals(c->f->g, channels.at[3], 1);
    return (is_whole && !is_opaque) || reads_a_direction(c->f->g, channels.at[is_whole ? 2 : 0])
               ? channels.at[0]
               : 0;
}

/* A choice that is a bare coordinate along `axis`, in this unit. */
static bool has_coordinate(const bl_clues *c, bl_ref channel, int axis, bl_ref unit) {
    bl_refs choices = choices_of(c->f->g, channel);
    for (uint32_t k = 0; k < choices.count; k++) {
        const bl_node *n = bl_at(c->f->g, choices.at[k]);
        const bl_grid_form *form = &c->grid.forms[n->op == BL_FLOOR ? n->args[0] : choices.at[k]];
        if (form->shape == BL_GRID_LINEAR && !form->tilings && !form->is_folded &&
            form->slope[axis] == 1 && form->slope[!axis] == 0 &&
            (unit ? form->unit != 0 : form->unit == 0))
            return true;
    }
    return false;
}

/* A gradient of coordinates is a colour too, under a pattern or beside a shade of blue. */
bl_ref bl_find_coordinates(const bl_clues *c, const bl_output *output) {
    const bl_facts *f = c->f;
    bl_refs channels = bl_channels_of(c, output);
    for (uint32_t i = 0; i + 1 < channels.count; i++)
        if (has_coordinate(c, channels.at[i], 0, 0) && has_coordinate(c, channels.at[i + 1], 1, 0))
            return channels.at[i];
    bl_refs blue = choices_of(f->g, channels.at[2]);
    bool is_seed = bl_at(f->g, channels.at[0])->op == BL_SELECT &&
                   !bl_is(f, channels.at[0], BL_WRAPPED) &&
                   has_coordinate(c, channels.at[0], 0, BL_WINDOW) &&
                   has_coordinate(c, channels.at[1], 1, BL_WINDOW);
    for (uint32_t k = 0; k < blue.count; k++) is_seed &= bl_is(f, blue.at[k], BL_WHOLE);
    return is_seed ? channels.at[0] : 0;
}

/* ---- Ids ---- */

/* The largest, if each choice of the channel is a constant number of these steps; else -1. */
static float largest_label(const bl_graph *g, bl_ref channel, float steps) {
    bl_refs choices = choices_of(g, channel);
    float largest = 0, value;
    for (uint32_t k = 0; k < choices.count; k++) {
        if (!bl_is_float(g, choices.at[k], &value) ||
            fabsf(value * steps - roundf(value * steps)) > 1e-4f)
            return -1;
        largest = fmaxf(largest, roundf(value * steps));
    }
    return largest;
}

/* An integer from the host, as so many steps of a byte. */
static bool has_numbered_choice(const bl_graph *g, bl_ref channel) {
    bl_refs choices = choices_of(g, channel);
    for (uint32_t k = 0; k < choices.count; k++) {
        const bl_node *n = bl_at(g, choices.at[k]);
        float scale;
        if (n->varies || (n->op != BL_MUL && n->op != BL_DIV) ||
            !bl_is_float(g, n->args[1], &scale))
            continue;
        bl_op op = bl_at(g, n->args[0])->op;
        if ((op == BL_S2F || op == BL_U2F) &&
            fabsf((n->op == BL_MUL ? 1 / scale : scale) - 255) < 0.01f)
            return true;
    }
    return false;
}

bl_ref bl_find_labels(const bl_clues *c, const bl_output *output) {
    const bl_graph *g = c->f->g;
    bl_refs channels = bl_channels_of(c, output);
    for (uint32_t i = 0; i < channels.count; i++) {
        bl_ref channel = channels.at[i];
        if (bl_at(g, channel)->op != BL_SELECT) continue;
        if (has_numbered_choice(g, channel)) return channel;
        float in_bytes = largest_label(g, channel, 255);
        bool is_alone = i == 3 || (bl_is(c->f, channels.at[(i + 1) % 3], BL_WHOLE) &&
                                   bl_is(c->f, channels.at[(i + 2) % 3], BL_WHOLE));
        if (is_alone && in_bytes > 0 && in_bytes <= MOST_LABELS) return channel;
        if (i == 3 && channel != channels.at[0] && largest_label(g, channel, 1) > 1) return channel;
    }
    return 0;
}

/* An id that is hashed, or that picks from a palette, has become a colour. */
static bool changes_meaning(const void *graph, bl_ref ref) {
    const bl_node *n = bl_at(graph, ref);
    return n->type == BL_BOOL || n->op == BL_OPAQUE || n->op == BL_TABLE || n->op == BL_FRACT ||
           n->op == BL_IXOR || (n->op >= BL_SMOOTHSTEP && n->op <= BL_ATAN2);
}

/* State is stepped on by sums. A pattern that multiplies it, under an alpha of 1, is a picture. */
static bool is_opaque_pattern(const bl_facts *f, bl_refs channels) {
    bool multiplies =
        bl_at(f->g, channels.at[0])->op == BL_MUL || bl_map_get(&f->g->factors, channels.at[0]);
    return multiplies && bl_is(f, channels.at[0], BL_WRAPPED) && channels.count == 4 &&
           bl_equals(f->g, channels.at[3], 1);
}

bl_ref bl_find_named_data(const bl_clues *c, const bl_output *output) {
    bl_graph *g = c->f->g;
    bl_refs channels = bl_channels_of(c, output);
    if (bl_has_word(bl_name_of(g->module, output->variable, BL_NO_MEMBER), OUTPUT_WORDS))
        return channels.at[0];
    bl_refs cone = bl_cone(g, channels.at, channels.count, changes_meaning, g);
    for (uint32_t i = 0; i < cone.count; i++) {
        const char *name = bl_source_name(g, cone.at[i]);
        if (name && carries_a_lookup(g, cone.at[i], 0) && bl_has_word(name, STATE_WORDS) &&
            carries_a_lookup(g, channels.at[0], MAX_DEPTH) && !is_opaque_pattern(c->f, channels))
            return channels.at[0];
        if (bl_has_word(name, ID_WORDS)) return channels.at[0];
    }
    bool is_place = true;
    for (uint32_t i = 0; i < 3; i++)
        is_place &= bl_at(g, channels.at[i])->op == BL_INPUT &&
                    bl_has_word(bl_source_name(g, channels.at[i]), PLACE_WORDS);
    return is_place ? channels.at[0] : 0;
}
