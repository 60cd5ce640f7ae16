/* Passes by value what glslang passes through a temporary, for text. SPIRV-Cross would otherwise
 * spend a line on `vec2 param = p;` before every call.
 *
 * A parameter qualifies if its function only reads it, and every call fills a variable for it that
 * serves nothing else. */
#include "ir/write/writer.h"

typedef struct converter {
    bl_writer *w;
    bl_map uses;   /* id -> how often it is an operand */
    bl_map latest; /* variable -> index + 1 of its latest store */
    bl_map
        is_needed; /* pointers that are more than read; parameters that a call needs as they are */
    bl_map stand_ins; /* id -> the value that takes its place */
} converter;

static const bl_instruction *parameter_of(const bl_module *m, uint32_t function, uint32_t index) {
    const bl_instruction *in = bl_definition(m, function);
    while (in->op != SpvOpLabel && (in->op != SpvOpFunctionParameter || index--)) in++;
    return in;
}

static bool is_converted(const converter *c, const bl_instruction *in) {
    const bl_module *m = c->w->m;
    const bl_instruction *type = in->op == SpvOpFunctionParameter ? bl_definition(m, in->type) : in;
    return type->op == SpvOpTypePointer && in != type &&
           bl_word(m, type, 2) == SpvStorageClassFunction && !bl_map_get(&c->is_needed, in->result);
}

static bool only_reads(const bl_module *m, const bl_instruction *in, uint32_t word) {
    if (in->op != SpvOpAccessChain || word != 3) return in->op == SpvOpLoad;
    for (uint32_t i = 4; i < in->count; i++)
        if (bl_definition(m, in->words[i])->op != SpvOpConstant) return false;
    return bl_definition(m, in->words[3])->op == SpvOpFunctionParameter;
}

static void check_calls(converter *c) {
    const bl_module *m = c->w->m;
    uint32_t block = 0;
    for (uint32_t at = m->first_function; at < m->code.count; at++) {
        const bl_instruction *in = &m->code.at[at];
        if (in->op == SpvOpLabel) block = at;
        if (in->op == SpvOpStore) bl_map_set(m->arena, &c->latest, in->words[1], at + 1);
        for (uint32_t i = 4; in->op == SpvOpFunctionCall && i < in->count; i++)
            if (bl_definition(m, in->words[i])->op != SpvOpVariable ||
                bl_map_get(&c->uses, in->words[i]) != 2 ||
                bl_map_get(&c->latest, in->words[i]) <= block)
                bl_map_set(m->arena, &c->is_needed, parameter_of(m, in->words[3], i - 4)->result,
                           1);
    }
}

static void survey(converter *c) {
    const bl_module *m = c->w->m;
    const bl_instruction *first = m->code.at + m->first_function, *end = m->code.at + m->code.count;
    for (const bl_instruction *in = first; in < end; in++) {
        for (uint32_t i = 1; i < in->count; i++) {
            if (!in->is_id[i]) continue;
            bl_map_set(m->arena, &c->uses, in->words[i], bl_map_get(&c->uses, in->words[i]) + 1);
            if (!only_reads(m, in, i))
                bl_map_set(m->arena, &c->is_needed, bl_root_of(m, in->words[i])->result, 1);
        }
    }
    check_calls(c);
    for (const bl_instruction *in = first; in < end; in++) {
        if (in->op == SpvOpLoad && is_converted(c, bl_definition(m, in->words[3])))
            bl_map_set(m->arena, &c->stand_ins, in->result, in->words[3]);
        for (uint32_t i = 4; in->op == SpvOpFunctionCall && i < in->count; i++)
            if (is_converted(c, parameter_of(m, in->words[3], i - 4)))
                bl_map_set(m->arena, &c->stand_ins, in->words[i],
                           m->code.at[bl_map_get(&c->latest, in->words[i]) - 1].words[2]);
    }
}

static uint32_t value_for(const converter *c, uint32_t id) {
    while (bl_map_get(&c->stand_ins, id)) id = bl_map_get(&c->stand_ins, id);
    return id;
}

static uint32_t new_type(const converter *c, const bl_instruction *parameter) {
    return is_converted(c, parameter) ? bl_pointee(c->w->m, parameter->type) : parameter->type;
}

static uint32_t new_signature(const converter *c, const bl_instruction *function) {
    bl_words types = {0};
    BL_PUSH(c->w->arena, types, function->type);
    for (const bl_instruction *in = function; in->op != SpvOpLabel; in++)
        if (in->op == SpvOpFunctionParameter) BL_PUSH(c->w->arena, types, new_type(c, in));
    return bl_declare(c->w, SpvOpTypeFunction, 0, types.at, types.count);
}

static void convert(const converter *c, const bl_instruction *in, bl_words *to) {
    const bl_module *m = c->w->m;
    bool targets = in->op == SpvOpName || in->op == SpvOpDecorate || in->op == SpvOpStore;
    if (bl_map_get(&c->stand_ins, targets ? in->words[1] : in->result)) return;
    const bl_instruction *chain = in->op == SpvOpLoad ? bl_definition(m, in->words[3]) : in;
    if (targets && in->op != SpvOpStore) chain = bl_definition(m, in->words[1]);
    if (chain->op == SpvOpAccessChain && is_converted(c, bl_definition(m, chain->words[3]))) {
        if (in->op != SpvOpLoad) return;
        bl_put(c->w, to, SpvOpCompositeExtract, chain->words + 1, chain->count - 1);
        uint32_t *words = to->at + to->count - chain->count;
        words[1] = in->type, words[2] = in->result;
        for (uint32_t i = 4; i < chain->count; i++)
            words[i] = bl_word(m, bl_definition(m, words[i]), 3);
        return;
    }
    uint32_t signature = in->op == SpvOpFunction ? new_signature(c, in) : 0;
    bl_emit_words(m->arena, to, in->words, in->count);
    uint32_t *words = to->at + to->count - in->count;
    for (uint32_t i = 1; i < in->count; i++)
        if (in->is_id[i]) words[i] = value_for(c, words[i]);
    if (signature) words[4] = signature;
    if (in->op == SpvOpFunctionParameter) words[1] = new_type(c, in);
}

bl_words bl_pass_by_value(bl_arena *arena, bl_words module) {
    const bl_module *m = bl_module_read(arena, module.at, module.count);
    bl_writer w = {.arena = arena, .m = m, .bound = m->header[3]};
    converter c = {.w = &w};
    bl_words out = {0};
    bl_index_declarations(&w);
    survey(&c);
    bl_emit_words(arena, &out, m->header, 5);
    for (uint32_t at = 0; at < m->code.count; at++)
        convert(&c, &m->code.at[at], at < m->first_function ? &out : &w.code);
    bl_emit_words(arena, &out, w.globals.at, w.globals.count);
    bl_emit_words(arena, &out, w.code.at, w.code.count);
    out.at[3] = w.bound;
    return out;
}
