#include "intent/table.h"

#include "analysis/kinks.h"
#include "analysis/sawtooth.h"
#include "intent/blending.h"
#include "intent/data.h"
#include "intent/encoding.h"
#include "intent/image_pass.h"
#include "intent/lookups.h"
#include "intent/per_pixel.h"
#include "intent/pixels.h"
#include "intent/ramps.h"

/* A row has one test, which says what it is about. */
typedef struct guess {
    bl_exemption says; /* only its reason, for an output or a shader */
    bool (*in_every_mode)(const bl_facts *f, bl_ref ref);
    void (*values)(const bl_clues *c, bool *marks);
    bl_ref (*output)(const bl_clues *c, const bl_output *output);
    bl_ref (*shader)(const bl_clues *c);
    bool is_weak; /* it yields to a dialect that only draws colours */
} guess;

static void mark_terminators(const bl_clues *c, bool *marks) {
    for (uint32_t i = 0; i < c->f->order.count; i++) {
        bl_ref ref = c->f->order.at[i];
        marks[ref] = bl_is_cause(c->f, ref) && bl_is_terminator(c->f, ref);
    }
}

/* Nothing but a copy of such a loop could filter what is rough in it. See bl_node. */
static void mark_seeded_loops(const bl_clues *c, bool *marks) {
    for (uint32_t i = 0; i < c->f->order.count; i++) {
        bl_ref ref = c->f->order.at[i];
        const bl_node *n = bl_at(c->f->g, ref);
        marks[ref] = n->op == BL_LOOP && n->hashes_counter && bl_is(c->f, ref, BL_ROUGH);
    }
}

#define BY_PIXEL "it is meant to differ from pixel to pixel"
#define FILTERED "the shader filters it already"

/* clang-format off */
static const guess GUESSES[] = {
    /* Pixels are not geometry. */
    {{BL_KIND_DITHER, "dither or grain", BY_PIXEL}, .in_every_mode = bl_differs_by_pixel},
    {{BL_KIND_DITHER, "pattern of single pixels", BY_PIXEL}, .values = bl_mark_dithers},
    {{BL_KIND_DITHER, "threshold with a dither", BY_PIXEL}, .values = bl_mark_dithered_tests},
    {{BL_KIND_MEANT, "block of whole pixels", "its borders lie between pixels"},
     .values = bl_mark_blocks},
    {{BL_KIND_MEANT, "test of a pixel's number", "it picks whole pixels"},
     .values = bl_mark_pixel_tests},
    {{BL_KIND_MEANT, "pixel of a bitmap", "it picks one bit"}, .values = bl_mark_bitmaps},
    {{BL_KIND_MEANT, "equality", "it has no width; a band such as abs(a - b) < w has one"},
     .values = bl_mark_equalities},

    /* Never filter twice. */
    {{BL_KIND_FILTERED, "soft edge", FILTERED}, .in_every_mode = bl_is_sized_by_derivative},
    {{BL_KIND_FILTERED, "distance in pixels", FILTERED}, .values = bl_mark_per_width},
    {{BL_KIND_FILTERED, "soft edge", "its width is a pixel or more, or the host's to set"},
     .values = bl_mark_filtered_ramps},
    {{BL_KIND_MEANT, "end of a filtered shape", "the next segment may meet it there"},
     .values = bl_mark_segment_ends},

    /* Algorithms on textures. */
    {{BL_KIND_MEANT, "maths on a lookup", "a texture may hold data"}, .values = bl_mark_data_tests},
    {{BL_KIND_MEANT, "test of a lookup's coordinates", "it picks what is looked up"},
     .values = bl_mark_bounds},
    {{BL_KIND_MEANT, "test of a coordinate's border", "the mesh may end there"},
     .values = bl_mark_borders},
    {{BL_KIND_MEANT, "test of a varying", "that only picks among lookups"}, .values = bl_mark_slots},
    {{BL_KIND_MEANT, "count of texels", "it is meant to differ from texel to texel"},
     .values = bl_mark_texel_counts},
    {{BL_KIND_MEANT, "carrier wave", "it encodes what was looked up"}, .values = bl_mark_carriers},
    {{.reason = "it works on an image, reading one texture in several places"},
     .shader = bl_find_image_pass},

    /* Jumps that are hidden, or that no filter could keep right. */
    {{BL_KIND_MEANT, "terminator", "the light has faded there"}, .values = mark_terminators},
    {{BL_KIND_MEANT, "discontinuity", FILTERED}, .values = bl_mark_filtered_phases},
    {{BL_KIND_MEANT, "loop that hashes its counter",
      "a copy could get other random numbers from the driver"}, .values = mark_seeded_loops},
    {{BL_KIND_MEANT, "part of a discard", "that is decided at the pixel's centre"},
     .values = bl_mark_discard},
    {{BL_KIND_MEANT, "edge in alpha", "blending it the wrong way would leave a ring"},
     .values = bl_mark_rings},

    /* Colour or data. The rows after the count of channels see three or four. */
    {{.reason = "it writes data: digits packed into bytes"}, .output = bl_find_digits},
    {{.reason = "it writes data: an octahedral normal"}, .output = bl_find_octahedral},
    {{.reason = "it writes data: the bits of an integer"}, .output = bl_find_bits},
    {{.reason = "it writes data: the number of a cell"}, .output = bl_find_cell_number},
    {{.reason = "it writes data: a colour over a shared scale"}, .output = bl_find_shared_scale},
    {{.reason = "an output of fewer than three numbers is taken for data"},
     .output = bl_find_too_few},
    {{.reason = "any target but the first is taken for data"}, .output = bl_find_later_target},
    {{.reason = "it writes data: signed numbers, which max(x, 0.0) would show to be a colour"},
     .output = bl_find_signed, .is_weak = true},
    {{.reason = "it writes data: a direction"}, .output = bl_find_direction, .is_weak = true},
    {{.reason = "it writes data: coordinates"}, .output = bl_find_coordinates, .is_weak = true},
    {{.reason = "it writes data: small whole numbers"}, .output = bl_find_labels, .is_weak = true},
    {{.reason = "it writes data, to judge by a name such as id, position or velocity"},
     .output = bl_find_named_data, .is_weak = true},
};
/* clang-format on */

static const guess *const END = GUESSES + sizeof GUESSES / sizeof *GUESSES;

const bl_exemption *bl_exemption_of(const bl_facts *f, bl_ref ref) {
    for (const guess *row = GUESSES; row < END; row++) {
        if (row->in_every_mode && row->in_every_mode(f, ref)) return &row->says;
    }
    return NULL;
}

const bl_exemption *bl_default_exemption_of(const bl_facts *f, bl_ref ref) {
    const bl_exemption *found = bl_exemption_of(f, ref);
    return found && found->kind == BL_KIND_FILTERED && bl_cuts_noise(f, ref) ? NULL : found;
}

bl_clues bl_gather_clues(const bl_facts *f, bl_brief brief) {
    bl_refs read = {0};
    for (uint32_t i = 0; i < brief.roots.count; i++) BL_PUSH(f->g->arena, read, brief.roots.at[i]);
    BL_PUSH(f->g->arena, read, brief.shader->discarded);
    return (bl_clues){.brief = brief,
                      .f = f,
                      .sums = bl_find_sums(f->g, bl_cone(f->g, read.at, read.count, NULL, NULL)),
                      .is_kink = bl_find_kinks(f),
                      .grid = bl_find_grid(f)};
}

static bl_reason reason_at(const bl_clues *c, const guess *row, bl_ref where) {
    return (bl_reason){row->says.reason, bl_at(c->f->g, where)->place};
}

bl_reason bl_why_spare_shader(const bl_clues *c) {
    for (const guess *row = GUESSES; row < END; row++) {
        bl_ref where = row->shader ? row->shader(c) : 0;
        if (where) return reason_at(c, row, where);
    }
    return (bl_reason){0};
}

bl_reason bl_why_spare_output(const bl_clues *c, const bl_output *output) {
    for (const guess *row = GUESSES; row < END; row++) {
        if (!row->output || (row->is_weak && c->brief.draws_a_colour)) continue;
        bl_ref where = row->output(c, output);
        if (where) return reason_at(c, row, where);
    }
    return (bl_reason){0};
}

/* A coordinate that moved while its cell stayed would leave that cell. */
static void hold_sawtooths(const bl_facts *f, const bl_exemption **exemptions) {
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        if (exemptions[ref] || (n->op != BL_SUB && n->op != BL_ADD)) continue;
        bl_ref cell = bl_is_signed_fraction(f->g, ref) ? n->args[1] : bl_sawtooth_in(f, ref).base;
        exemptions[ref] = exemptions[cell];
    }
}

const bl_exemption *const *bl_exempt_values(const bl_clues *c, const bool *is_screened) {
    const bl_facts *f = c->f;
    bool *marks = BL_NEW(f->g->arena, bool, f->count);
    const bl_exemption **exemptions = BL_NEW(f->g->arena, const bl_exemption *, f->count);
    for (const guess *row = GUESSES; row < END; row++) {
        if (!row->values) continue;
        row->values(c, marks);
        for (uint32_t i = 0; i < f->order.count; i++) {
            bl_ref ref = f->order.at[i];
            bool only_bends = bl_is_cause(f, ref) && c->is_kink[ref];
            if (marks[ref] && is_screened[ref] && !only_bends && !bl_is_exempt(f, ref) &&
                !exemptions[ref])
                exemptions[ref] = &row->says;
            marks[ref] = false;
        }
    }
    hold_sawtooths(f, exemptions);
    return exemptions;
}
