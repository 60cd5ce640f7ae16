#include "ir/lookup.h"

#include "ir/build.h"
#include "ir/module.h"

#include <string.h>

/* The operands of an image instruction, in the order in which they are written. Those after MASK
 * are optional, and follow its bits. */
enum { IMAGE, WHERE, EXTRA, MASK, BIAS, LEVEL, ALONG_X, ALONG_Y, CONSTANT_OFFSET, OFFSET };
enum { OFFSETS = OFFSET + 1, SAMPLE, LEAST_LEVEL, PIECES };
/* The words of an OpTypeImage. */
enum { SAMPLED_TYPE = 2, DIM, ARRAYED = 5, MULTISAMPLED, SAMPLED };

typedef struct piece {
    uint32_t type, count; /* the type is 0 if the operand is not there */
    const bl_ref *at;
} piece;

typedef struct parts {
    bl_recipe recipe;
    bl_ref guard;
    piece pieces[PIECES];
    uint32_t flags; /* the bits of the mask that take no operand */
} parts;

static uint32_t bit_of(int which) {
    return 1u << (which - BIAS - (which >= ALONG_Y));
}

static bool is_sample(uint32_t op) {
    return op >= SpvOpImageSampleImplicitLod && op <= SpvOpImageSampleProjDrefExplicitLod;
}

static bool compares(uint32_t op) {
    return op == SpvOpImageDrefGather || (is_sample(op) && (op - SpvOpImageSampleImplicitLod) & 2);
}

static bool gathers(uint32_t op) {
    return op == SpvOpImageGather || op == SpvOpImageDrefGather;
}

static bool take_apart(const bl_graph *g, bl_ref ref, parts *p) {
    const bl_recipe *recipe = bl_recipe_of(g, ref);
    if (!recipe || recipe->opcode < SpvOpImageSampleImplicitLod || recipe->opcode > SpvOpImageRead)
        return false;
    const bl_ref *args = bl_at(g, ref)->args;
    *p = (parts){.recipe = *recipe, .guard = *args++};
    uint32_t mask = 0, next = 0;
    for (int which = 0; which < PIECES && next < recipe->count; which++) {
        const bl_operand *operand = &recipe->operands[next];
        if (which == EXTRA && !compares(recipe->opcode) && !gathers(recipe->opcode)) continue;
        if (which > MASK && !(mask & bit_of(which))) continue;
        next++;
        if ((which == MASK) != !operand->type) return false;
        if (which == MASK) {
            mask = operand->word;
            continue;
        }
        p->pieces[which] = (piece){operand->type, bl_scalars_in(g, operand->type), args};
        args += p->pieces[which].count;
    }
    p->flags = mask & ~(2 * bit_of(LEAST_LEVEL) - 1);
    return next == recipe->count && p->pieces[WHERE].type;
}

static bl_ref put_together(bl_graph *g, const parts *p) {
    bl_operand operands[PIECES];
    bl_recipe recipe = p->recipe;
    bl_refs args = {0};
    uint32_t mask = p->flags;
    for (int which = BIAS; which < PIECES; which++)
        if (p->pieces[which].type) mask |= bit_of(which);
    recipe.operands = operands;
    recipe.count = 0;
    BL_PUSH(g->arena, args, p->guard);
    for (int which = 0; which < PIECES; which++) {
        const piece *operand = &p->pieces[which];
        if (which == MASK && mask) operands[recipe.count++] = (bl_operand){0, mask};
        if (!operand->type) continue;
        operands[recipe.count++] = (bl_operand){operand->type, 0};
        for (uint32_t i = 0; i < operand->count; i++) BL_PUSH(g->arena, args, operand->at[i]);
    }
    return bl_opaque(g, &recipe, args.at, args.count);
}

static const bl_instruction *image_type(const bl_graph *g, const parts *p) {
    const bl_instruction *type = bl_definition(g->module, p->pieces[IMAGE].type);
    return type->op == SpvOpTypeSampledImage ? bl_definition(g->module, bl_word(g->module, type, 2))
                                             : type;
}

static uint32_t axes_of(const bl_graph *g, const parts *p) {
    uint32_t dim = bl_word(g->module, image_type(g, p), DIM);
    return dim == SpvDim1D || dim == SpvDimBuffer ? 1
           : dim == SpvDim3D || dim == SpvDimCube ? 3
                                                  : 2;
}

/* The load of the texture, or of its sampler, that a handle was made from. */
static bl_ref load_behind(const bl_graph *g, bl_ref handle, bool sampler) {
    for (const bl_recipe *r; (r = bl_recipe_of(g, handle)) && r->opcode != SpvOpLoad;)
        handle = bl_at(g, handle)->args[sampler && r->opcode == SpvOpSampledImage ? 2 : 1];
    return handle;
}

static const char *variable_name(const bl_graph *g, bl_ref load) {
    const bl_recipe *recipe = bl_recipe_of(g, load);
    const char *name = recipe && recipe->name ? recipe->name : "";
    return bl_format(g->arena, "%.*s", (int)strcspn(name, "["), name);
}

static bl_ref scalar(const parts *p, int which) {
    return p->pieces[which].type ? p->pieces[which].at[0] : 0;
}

bool bl_lookup_of(const bl_graph *g, bl_ref ref, bl_lookup *lookup) {
    parts p;
    if (!take_apart(g, ref, &p) || p.pieces[WHERE].count < axes_of(g, &p)) return false;
    if (!lookup) return true;
    const bl_module *m = g->module;
    const bl_instruction *image = image_type(g, &p);
    uint32_t op = p.recipe.opcode;
    bl_ref texture = load_behind(g, scalar(&p, IMAGE), false);
    const bl_recipe *load = bl_recipe_of(g, texture);
    *lookup = (bl_lookup){.kind = p.recipe.kind,
                          .name = variable_name(g, texture),
                          .sampler_name = variable_name(g, load_behind(g, scalar(&p, IMAGE), true)),
                          .texture = bl_at(g, texture)->hash,
                          .dim = (SpvDim)bl_word(m, image, DIM),
                          .is_arrayed = bl_word(m, image, ARRAYED),
                          .is_integer =
                              bl_definition(m, bl_word(m, image, SAMPLED_TYPE))->op == SpvOpTypeInt,
                          .is_indexed = load && load->name && strstr(load->name, "[]"),
                          .projects = is_sample(op) && op >= SpvOpImageSampleProjImplicitLod,
                          .gathers = gathers(op),
                          .channels = bl_scalar_count(m, p.recipe.type),
                          .guard = p.guard,
                          .coordinates = p.pieces[WHERE].at,
                          .coordinate_count = p.pieces[WHERE].count,
                          .axes = axes_of(g, &p),
                          .reference = compares(op) ? scalar(&p, EXTRA) : 0,
                          .level = scalar(&p, LEVEL),
                          .bias = scalar(&p, BIAS),
                          .offset = p.pieces[p.pieces[OFFSET].type ? OFFSET : CONSTANT_OFFSET].at,
                          .gradients = {p.pieces[ALONG_X].at, p.pieces[ALONG_Y].at}};
    return true;
}

bl_ref bl_lookup_channel(bl_graph *g, bl_ref lookup, uint32_t channel) {
    const bl_module *m = g->module;
    uint32_t type = bl_scalar_type(m, bl_recipe_of(g, lookup)->type, channel);
    return bl_intern(g, BL_PART, bl_definition(m, type)->op == SpvOpTypeInt ? BL_INT : BL_FLOAT,
                     channel, &lookup, 1);
}

bl_ref bl_lookup_at(bl_graph *g, bl_ref lookup, const bl_ref *coordinates) {
    parts p;
    if (!take_apart(g, lookup, &p)) return 0;
    p.pieces[WHERE].at = coordinates;
    return put_together(g, &p);
}

/* Drops whatever chose the level. Most text targets compare only at the level that the quad picks.
 */
static bool make_explicit(const bl_graph *g, parts *p) {
    uint32_t op = p->recipe.opcode;
    if (!is_sample(op) || g->target.is_legacy || (g->target.is_text && compares(op))) return false;
    p->recipe.kind = BL_RECIPE_FILTERED;
    p->recipe.opcode = SpvOpImageSampleImplicitLod + ((op - SpvOpImageSampleImplicitLod) | 1);
    for (int which = BIAS; which <= ALONG_Y; which++) p->pieces[which] = (piece){0};
    return true;
}

bl_ref bl_lookup_with_gradients(bl_graph *g, bl_ref lookup, const bl_ref *along_x,
                                const bl_ref *along_y) {
    parts p;
    if (!take_apart(g, lookup, &p)) return 0;
    bl_ref bias = scalar(&p, BIAS), scaled[2][3];
    if (!make_explicit(g, &p)) return 0;
    bl_ref scale = bias ? bl_op1(g, BL_EXP2, bias) : bl_float(g, 1);
    uint32_t axes = axes_of(g, &p);
    for (int k = 0; k < 2; k++) {
        for (uint32_t i = 0; i < axes; i++)
            scaled[k][i] = bl_mul(g, (k ? along_y : along_x)[i], scale);
        p.pieces[ALONG_X + k] = (piece){bl_plain_type(BL_FLOAT, axes, 1), axes, scaled[k]};
    }
    return put_together(g, &p);
}

bl_ref bl_lookup_at_level(bl_graph *g, bl_ref lookup, bl_ref level) {
    parts p;
    if (!take_apart(g, lookup, &p) || !make_explicit(g, &p) ||
        bl_word(g->module, image_type(g, &p), DIM) == SpvDimRect)
        return 0;
    if (scalar(&p, LEAST_LEVEL)) level = bl_max(g, level, scalar(&p, LEAST_LEVEL));
    p.pieces[LEAST_LEVEL] = (piece){0};
    p.pieces[LEVEL] = (piece){bl_plain_type(BL_FLOAT, 1, 1), 1, &level};
    return put_together(g, &p);
}

bl_ref bl_lookup_size(bl_graph *g, bl_ref lookup, uint32_t axis) {
    parts p;
    if (g->target.is_legacy || !take_apart(g, lookup, &p)) return 0;
    const bl_module *m = g->module;
    const bl_instruction *type = image_type(g, &p);
    uint32_t dim = bl_word(m, type, DIM), axes = dim == SpvDimCube ? 2 : axes_of(g, &p);
    if (dim > SpvDimBuffer || axis >= axes) return 0;
    bl_ref args[] = {bl_bool(g, true), scalar(&p, IMAGE), bl_int(g, 0)};
    const bl_operand operands[] = {{BL_AS_IT_IS, 0}, {BL_AS_IT_IS, 0}};
    bl_recipe recipe = {.kind = BL_RECIPE_HANDLE,
                        .opcode = SpvOpImage,
                        .type = type->result,
                        .operands = operands,
                        .count = 1};
    if (type->result != p.pieces[IMAGE].type) args[1] = bl_opaque(g, &recipe, args, 2);
    bool has_levels =
        dim <= SpvDimCube && !bl_word(m, type, MULTISAMPLED) && bl_word(m, type, SAMPLED) == 1;
    recipe.kind = BL_RECIPE_OTHER;
    recipe.opcode = has_levels ? SpvOpImageQuerySizeLod : SpvOpImageQuerySize;
    recipe.type = bl_plain_type(BL_INT, axes + (bl_word(m, type, ARRAYED) != 0), 1);
    recipe.count = has_levels ? 2 : 1;
    args[0] = p.guard;
    bl_ref size = bl_opaque(g, &recipe, args, 1 + recipe.count);
    bl_ref texels = bl_op1(g, BL_S2F, bl_intern(g, BL_PART, BL_INT, axis, &size, 1));
    return bl_equals(g, p.guard, 1) ? texels : bl_max(g, texels, bl_float(g, 1));
}
