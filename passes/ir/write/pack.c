/* Between scalars and composites. A scalar remembers the vector that it was taken from, so that
 * putting it back is a swizzle or nothing at all. */
#include "ir/write/writer.h"

uint32_t bl_cast(bl_writer *w, uint32_t id, uint32_t from, uint32_t to) {
    return from == to ? id : bl_put_value(w, SpvOpBitcast, to, &id, 1);
}

uint32_t bl_take_lane(bl_writer *w, bl_ref ref, bl_lane lane) {
    if (lane.width == 1) return lane.vector;
    w->lanes[ref] = lane;
    return bl_put_value(w, SpvOpCompositeExtract, bl_type_id(w, BL_FLOAT),
                        BL_WORDS(lane.vector, lane.index));
}

uint32_t bl_write_part(bl_writer *w, bl_ref ref) {
    const bl_node *n = bl_at(w->g, ref);
    uint32_t type = bl_recipe_of(w->g, n->args[0])->type, scalar = n->imm,
             id = bl_id_of(w, n->args[0]);
    uint32_t source = id;
    while (bl_children_of(w, type)) {
        uint32_t child = 0, width = bl_children_of(w, type);
        bool is_vector = type >= BL_PLAIN_TYPES ? width == bl_scalars_in(w->g, type)
                                                : bl_definition(w->m, type)->op == SpvOpTypeVector;
        if (is_vector && n->type == BL_FLOAT)
            return bl_take_lane(
                w, ref, (bl_lane){id, (uint64_t)(n->imm - scalar) << 32 | source, scalar, width});
        for (uint32_t size; scalar >= (size = bl_scalars_in(w->g, bl_child_of(w, type, child)));
             child++)
            scalar -= size;
        type = bl_child_of(w, type, child);
        id =
            bl_put_value(w, SpvOpCompositeExtract, bl_recipe_type_id(w, type), BL_WORDS(id, child));
    }
    return n->type == BL_INT ? bl_cast(w, id, bl_recipe_type_id(w, type), bl_type_id(w, BL_INT))
                             : id;
}

static bool is_constant(const bl_writer *w, const bl_ref *refs, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        if (bl_at(w->g, refs[i])->op > BL_UNDEF) return false;
    return true;
}

bl_ref bl_whole_of(const bl_writer *w, uint32_t type, const bl_ref *refs, uint32_t count) {
    bl_ref whole = count && bl_at(w->g, refs[0])->op == BL_PART ? bl_at(w->g, refs[0])->args[0] : 0;
    for (uint32_t i = 0; whole && i < count; i++) {
        const bl_node *n = bl_at(w->g, refs[i]);
        if (n->op != BL_PART || n->args[0] != whole || n->imm != i) return 0;
    }
    return whole && bl_recipe_of(w->g, whole)->type == type ? whole : 0;
}

static uint32_t swizzle(bl_writer *w, const bl_ref *refs, uint32_t count) {
    const bl_lane *first = &w->lanes[refs[0]];
    uint32_t words[2 + 4] = {first->vector, first->vector};
    bool is_whole = count == first->width;
    for (uint32_t i = 0; i < count; i++) {
        words[2 + i] = w->lanes[refs[i]].index;
        is_whole &= words[2 + i] == i;
    }
    if (is_whole) return first->vector;
    return bl_put_value(w, SpvOpVectorShuffle,
                        bl_recipe_type_id(w, bl_plain_type(BL_FLOAT, count, 1)), words, 2 + count);
}

static uint32_t pack_floats(bl_writer *w, uint32_t type, const bl_ref *refs, uint32_t count) {
    uint32_t parts[4], part_count = 0;
    bool is_one_value = true;
    for (uint32_t i = 0; i < count; i++) is_one_value &= refs[i] == refs[0];
    for (uint32_t i = 0, run; i < count; i += run) {
        uint32_t id = bl_id_of(w, refs[i]);
        const bl_lane *lane = &w->lanes[refs[i]];
        run = 1;
        while (!is_one_value && lane->width && i + run < count && w->ids[refs[i + run]] &&
               w->lanes[refs[i + run]].source == lane->source)
            run++;
        parts[part_count++] = run > 1 ? swizzle(w, refs + i, run) : id;
    }
    return part_count == 1 ? parts[0]
                           : bl_put_value(w, SpvOpCompositeConstruct, type, parts, part_count);
}

static uint32_t pack_scalar(bl_writer *w, uint32_t type, bl_ref ref) {
    const bl_node *n = bl_at(w->g, ref);
    if (type >= BL_PLAIN_TYPES || n->type != BL_INT) return bl_id_of(w, ref);
    if (n->op <= BL_UNDEF) return bl_declare(w, SpvOpConstant, type, &n->imm, 1);
    uint32_t id = bl_id_of(w, ref);
    return bl_cast(w, id, bl_type_id(w, BL_INT), type);
}

uint32_t bl_pack(bl_writer *w, uint32_t type, const bl_ref **refs) {
    uint32_t count = bl_children_of(w, type), scalars = bl_scalars_in(w->g, type);
    if (!count) return pack_scalar(w, type, *(*refs)++);
    const bl_ref *first = *refs;
    bool constant = is_constant(w, first, scalars);
    bool is_vector = type >= BL_PLAIN_TYPES ? count == scalars
                                            : bl_definition(w->m, type)->op == SpvOpTypeVector;
    bl_ref whole = bl_whole_of(w, type, first, scalars);
    if ((whole && w->ids[whole]) ||
        (is_vector && count <= 4 && !constant && bl_at(w->g, *first)->type == BL_FLOAT)) {
        *refs += scalars;
        return whole && w->ids[whole] ? w->ids[whole]
                                      : pack_floats(w, bl_recipe_type_id(w, type), first, count);
    }
    uint32_t *children = BL_NEW(w->arena, uint32_t, count);
    for (uint32_t i = 0; i < count; i++) children[i] = bl_pack(w, bl_child_of(w, type, i), refs);
    type = bl_recipe_type_id(w, type);
    return constant ? bl_declare(w, SpvOpConstantComposite, type, children, count)
                    : bl_put_value(w, SpvOpCompositeConstruct, type, children, count);
}
