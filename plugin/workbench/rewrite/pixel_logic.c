/* Each instruction that makes a ramp gets a twin, which works from the pixel's centre. A pinned
 * step takes its result from its twin, and the optimiser later drops the twins that nothing reads.
 */
#include "rewrite/pixel_logic.h"

#include "rewrite/optimise.h"
#include "rewrite/ramps.h"

typedef struct pinner {
    wb_module module;
    wb_traced *values;
    uint32_t *twins; /* by id; 0 for a value that needs none */
    uint32_t *lanes; /* by id: the component that a pointer into gl_FragCoord names, plus 1 */
    uint32_t vec4, centre;
} pinner;

static bool has_pin(const wb_traced *value, wb_pin pin) {
    for (uint32_t lane = 0; lane < value->lane_count; lane++)
        if (value->lanes[lane].pin == pin) return true;
    return false;
}

static bool is_pinned(const wb_traced *value) {
    return has_pin(value, WB_PIN_VALUE) || has_pin(value, WB_PIN_WRAP);
}

static bool has_ramp(const wb_traced *value) {
    for (uint32_t lane = 0; lane < value->lane_count; lane++)
        if (value->lanes[lane].motion == WB_RAMP) return true;
    return false;
}

static uint32_t twin_of(const pinner *p, uint32_t id) {
    return p->twins[id] ? p->twins[id] : id;
}

static uint32_t first_operand(const uint32_t *at) {
    return wb_opcode(at) == SpvOpExtInst ? 5 : 3;
}

/* Literal indices follow the operands. */
static uint32_t end_of_operands(const uint32_t *at) {
    switch (wb_opcode(at)) {
    case SpvOpCompositeExtract: return 4;
    case SpvOpCompositeInsert:
    case SpvOpVectorShuffle: return 5;
    default: return wb_length(at);
    }
}

/* Copies an instruction under a new id, and gives its words. */
static uint32_t *put_copy(pinner *p, const uint32_t *at) {
    size_t start = p->module.code.size / 4;
    wb_copy(&p->module.code, at);
    uint32_t *copy = (uint32_t *)p->module.code.data + start;
    copy[2] = p->module.bound++;
    return copy;
}

static uint32_t put_twin(pinner *p, const uint32_t *at) {
    if (wb_opcode(at) == SpvOpLoad) {
        uint32_t centre = WB_VALUE(p, SpvOpLoad, p->vec4, p->centre), lane = p->lanes[at[3]];
        return lane ? WB_VALUE(p, SpvOpCompositeExtract, at[1], centre, lane - 1) : centre;
    }
    uint32_t *copy = put_copy(p, at);
    for (uint32_t i = first_operand(at); i < end_of_operands(at); i++) copy[i] = twin_of(p, at[i]);
    return copy[2];
}

/* `others`, with the lanes that have this pin taken from `pinned`. */
static uint32_t put_lanes(pinner *p, const uint32_t *at, wb_pin pin, uint32_t pinned,
                          uint32_t others) {
    const wb_traced *value = &p->values[at[2]];
    if (value->lane_count == 1) return pinned;
    uint32_t operands[2 + WB_LANES] = {others, pinned};
    for (uint32_t lane = 0; lane < value->lane_count; lane++)
        operands[2 + lane] = lane + (value->lanes[lane].pin == pin ? value->lane_count : 0);
    return wb_put_value(&p->module, &p->module.code, SpvOpVectorShuffle, at[1], operands,
                        2 + value->lane_count);
}

/* A sample has crossed a jump if it went one way and its wrapped value went the other. */
static uint32_t put_within_period(pinner *p, const uint32_t *at, uint32_t wrapped, uint32_t twin) {
    uint32_t ramp = at[first_operand(at)], count = p->values[at[2]].lane_count;
    uint32_t test = wb_put_type(&p->module, SpvOpTypeBool, (const uint32_t[]){0}, 0);
    if (count > 1) test = wb_put_type(&p->module, SpvOpTypeVector, WB_WORDS(test, count));
    uint32_t moved = WB_VALUE(p, SpvOpFSub, at[1], ramp, twin_of(p, ramp));
    uint32_t change = WB_VALUE(p, SpvOpFSub, at[1], wrapped, twin);
    uint32_t product = WB_VALUE(p, SpvOpFMul, at[1], moved, change);
    uint32_t zero = wb_put_zero(&p->module, at[1]);
    uint32_t crossed = WB_VALUE(p, SpvOpFOrdLessThan, test, product, zero);
    return WB_VALUE(p, SpvOpSelect, at[1], crossed, twin, wrapped);
}

static void put_pinned(pinner *p, const uint32_t *at, uint32_t twin) {
    uint32_t result = put_copy(p, at)[2];
    if (has_pin(&p->values[at[2]], WB_PIN_WRAP))
        result = put_lanes(p, at, WB_PIN_WRAP, put_within_period(p, at, result, twin), result);
    if (has_pin(&p->values[at[2]], WB_PIN_VALUE))
        result = put_lanes(p, at, WB_PIN_VALUE, twin, result);
    wb_put(&p->module.code, SpvOpCopyObject, WB_WORDS(at[1], at[2], result));
}

static void put_instruction(pinner *p, const uint32_t *at) {
    const wb_traced *value =
        wb_length(at) > 3 && at[2] < p->module.words[3] ? &p->values[at[2]] : NULL;
    if (!value || value->position != (size_t)(at - p->module.words)) {
        wb_copy(&p->module.code, at);
        return;
    }
    if (value->is_frag_coord)
        p->lanes[at[2]] = (uint32_t)p->values[at[4]].lanes[0].offset + 1;
    else if (has_ramp(value) || is_pinned(value))
        p->twins[at[2]] = put_twin(p, at);
    if (is_pinned(value))
        put_pinned(p, at, p->twins[at[2]]);
    else
        wb_copy(&p->module.code, at);
}

static wb_bytes rewrite(pinner *p) {
    wb_module *module = &p->module;
    uint32_t real = wb_put_type(module, SpvOpTypeFloat, WB_WORDS(32));
    p->vec4 = wb_put_type(module, SpvOpTypeVector, WB_WORDS(real, 4));
    uint32_t pointer =
        wb_put_type(module, SpvOpTypePointer, WB_WORDS(SpvStorageClassPrivate, p->vec4));
    p->centre = WB_GLOBAL(p, SpvOpVariable, pointer, SpvStorageClassPrivate);
    bool in_code = false;
    WB_EACH_INSTRUCTION(at, module) {
        in_code |= wb_opcode(at) == SpvOpFunction;
        if (in_code) put_instruction(p, at);
    }
    wb_bytes out = wb_module_header(module);
    WB_EACH_INSTRUCTION(at, module) {
        if (wb_opcode(at) == SpvOpFunction) break;
        wb_copy(&out, at);
        if (wb_opcode(at) == SpvOpEntryPoint && wb_lists_all_globals(module))
            wb_extend(&out, at, WB_WORDS(p->centre));
    }
    wb_bytes_append(&out, module->globals.data, module->globals.size);
    wb_bytes_append(&out, module->code.data, module->code.size);
    return out;
}

/* Empty if nothing is pinned. */
static wb_bytes pin(const wb_bytes *spirv, uint32_t *centre) {
    pinner p = {.module = wb_module_open(spirv)};
    uint32_t bound = p.module.bound;
    p.values = wb_trace_ramps(&p.module);
    p.twins = wb_alloc(bound, sizeof *p.twins);
    p.lanes = wb_alloc(bound, sizeof *p.lanes);
    bool has_any = false;
    for (uint32_t id = 0; id < bound; id++) has_any |= is_pinned(&p.values[id]);
    wb_bytes out = has_any ? rewrite(&p) : (wb_bytes){0};
    *centre = p.centre;
    free(p.values);
    free(p.twins);
    free(p.lanes);
    wb_module_close(&p.module);
    return out;
}

static bool reads_frag_coord(const wb_bytes *spirv) {
    wb_module module = wb_module_open(spirv);
    WB_EACH_INSTRUCTION(at, &module) {
        if (wb_opcode(at) == SpvOpDecorate && at[2] == SpvDecorationBuiltIn &&
            at[3] == SpvBuiltInFragCoord)
            return true;
    }
    return false;
}

wb_bytes wb_pin_pixel_logic(const wb_bytes *spirv, uint32_t *centre) {
    wb_bytes optimised = {0}, out = {0};
    wb_error ignored; /* the caller optimises the same code, and reports it */
    *centre = 0;
    if (reads_frag_coord(spirv)) {
        wb_bytes_append(&optimised, spirv->data, spirv->size);
        if (wb_optimise(&optimised, &ignored)) out = pin(&optimised, centre);
    }
    wb_bytes_free(&optimised);
    if (!*centre) wb_bytes_append(&out, spirv->data, spirv->size);
    return out;
}
