#include "rewrite/ramps.h"

#include <math.h>
#include <spirv/unified1/GLSL.std.450.h>

/* At half a period to the pixel, a pattern can only be meant as parity, dither or a hash. */
static const float NYQUIST = 0.499f, TOLERANCE = 1e-3f, TURN = 6.2831853f;

static const wb_lane UNKNOWN = {.motion = WB_STILL, .offset = NAN};
static const wb_lane MOVING = {.motion = WB_MOVING, .offset = NAN};

typedef struct tracer {
    const wb_module *module;
    wb_traced *values;
    bool *is_wrapped; /* by id: whether the value goes into a fract, mod or floor, however far on */
    size_t position;
    bool changed;
} tracer;

static wb_lane constant(float value) {
    return (wb_lane){.offset = value, .is_constant = true};
}

static wb_lane add(wb_lane a, wb_lane b) {
    return (wb_lane){.motion = a.motion > b.motion ? a.motion : b.motion,
                     .slope = {a.slope[0] + b.slope[0], a.slope[1] + b.slope[1]},
                     .offset = a.offset + b.offset,
                     .is_constant = a.is_constant && b.is_constant,
                     .repeats = a.repeats || b.repeats,
                     .is_folded = a.is_folded || b.is_folded};
}

static wb_lane scale(wb_lane a, float factor) {
    for (size_t axis = 0; axis < 2; axis++)
        if (a.slope[axis] != 0) a.slope[axis] *= factor;
    a.offset *= factor;
    a.is_constant &= !isnan(factor);
    return a;
}

static float value_of(wb_lane a) {
    return a.is_constant ? a.offset : NAN;
}

static wb_lane multiply(wb_lane a, wb_lane b) {
    if (b.is_constant) return scale(a, b.offset);
    if (a.motion == WB_STILL) return scale(b, value_of(a));
    return b.motion == WB_STILL ? scale(a, NAN) : MOVING;
}

static wb_lane divide(wb_lane a, wb_lane b) {
    return b.motion == WB_STILL ? scale(a, 1 / value_of(b)) : MOVING;
}

/* An unknown number less gl_FragCoord.y is taken for the picture's height, which is whole. */
static wb_lane subtract(wb_lane a, wb_lane b) {
    if (a.motion == WB_STILL && isnan(a.offset) && b.slope[0] == 0 && b.slope[1] == 1) a.offset = 0;
    return add(a, scale(b, -1));
}

static bool is_whole(float value) {
    return fabsf(value - roundf(value)) < TOLERANCE;
}

/* Of a ramp along one axis; otherwise NaN. */
static float only_slope(wb_lane a) {
    return (a.slope[0] == 0) != (a.slope[1] == 0) ? fabsf(a.slope[0] + a.slope[1]) : NAN;
}

/* Whether the ramp crosses zero along the borders of pixels, or along their centres. */
static bool is_aligned(wb_lane a) {
    return is_whole(2 * a.offset / only_slope(a));
}

static bool is_finer_than_pixels(wb_lane periods) {
    return fabsf(periods.slope[0]) >= NYQUIST || fabsf(periods.slope[1]) >= NYQUIST;
}

static bool has_whole_period(wb_lane periods) {
    return is_whole(1 / only_slope(periods)) && is_aligned(periods);
}

/* What a step that is not linear makes of an operand, if it works on whole pixels or if not. */
static wb_lane pin_if(bool on_pixels, wb_lane operand) {
    if (operand.motion == WB_STILL) return UNKNOWN;
    if (operand.motion == WB_MOVING || !on_pixels) return MOVING;
    return (wb_lane){.repeats = true, .pin = WB_PIN_VALUE};
}

static wb_lane round_off(wb_lane a) {
    return pin_if(is_finer_than_pixels(a) || has_whole_period(a), a);
}

static wb_lane wrap(wb_lane a, wb_lane period) {
    wb_lane periods = divide(a, period);
    if (periods.motion != WB_RAMP || is_finer_than_pixels(periods)) return pin_if(true, periods);
    a.repeats = has_whole_period(periods);
    a.pin = a.repeats ? WB_PIN_WRAP : WB_PIN_NONE;
    return a;
}

/* A sine that is finer than the pixels is plain aliasing, unless it counts their parity or a hash
 * is made of it. */
static wb_lane wave(wb_lane angle, bool is_wrapped) {
    wb_lane periods = scale(angle, 1 / TURN);
    bool is_parity = is_whole(2 * periods.slope[0]) && is_whole(2 * periods.slope[1]);
    return pin_if(is_finer_than_pixels(periods) && (is_parity || is_wrapped), angle);
}

/* A test picks pixels if it is of a pattern that lies on them, or of a band under two wide. */
static wb_lane compare(wb_lane a, wb_lane b) {
    wb_lane gap = add(a, scale(b, -1));
    float reach = a.is_folded ? value_of(b) : b.is_folded ? value_of(a) : NAN;
    bool is_narrow = only_slope(gap) == 1 && reach > 0 && reach < 1;
    return pin_if(is_narrow || (gap.repeats && is_aligned(gap)), gap);
}

static wb_lane fold(wb_lane a) {
    a.is_folded = true;
    return a.motion == WB_STILL ? UNKNOWN : a;
}

/* A scalar stands for each of a vector's lanes. */
static wb_lane lane_of(const tracer *t, uint32_t id, uint32_t lane) {
    const wb_traced *value = &t->values[id];
    wb_lane found = value->lanes[lane < value->lane_count ? lane : 0];
    found.pin = WB_PIN_NONE;
    return found;
}

/* For an instruction that the rules below do not follow. */
static wb_lane any_operand(const tracer *t, const wb_parsed *parsed) {
    for (size_t i = 0; i < parsed->id_count; i++)
        for (uint32_t lane = 0; lane < WB_LANES; lane++)
            if (lane_of(t, parsed->ids[i], lane).motion != WB_STILL) return MOVING;
    return UNKNOWN;
}

static wb_lane trace_glsl(const tracer *t, const wb_parsed *parsed, uint32_t lane) {
    const uint32_t *at = parsed->words;
    wb_lane a = lane_of(t, at[5], lane);
    switch (at[4]) {
    case GLSLstd450Floor:
    case GLSLstd450Ceil:
    case GLSLstd450Trunc: return round_off(a);
    case GLSLstd450Round:
    case GLSLstd450RoundEven: return round_off(add(a, constant(0.5f)));
    case GLSLstd450Fract: return wrap(a, constant(1));
    case GLSLstd450Sin:
    case GLSLstd450Cos: return wave(a, t->is_wrapped[parsed->result]);
    case GLSLstd450FAbs: return fold(a);
    case GLSLstd450Step: return compare(a, lane_of(t, at[6], lane));
    case GLSLstd450Fma: return add(multiply(a, lane_of(t, at[6], lane)), lane_of(t, at[7], lane));
    default: return any_operand(t, parsed);
    }
}

static wb_lane trace_dot(const tracer *t, uint32_t a, uint32_t b) {
    wb_lane sum = constant(0);
    for (uint32_t lane = 0; lane < t->values[a].lane_count; lane++)
        sum = add(sum, multiply(lane_of(t, a, lane), lane_of(t, b, lane)));
    return sum;
}

/* One lane of the scalars and vectors in `ids`, set end to end. */
static wb_lane pick(const tracer *t, const uint32_t *ids, size_t count, uint32_t lane) {
    for (size_t i = 0; i < count; i++) {
        if (lane < t->values[ids[i]].lane_count) return lane_of(t, ids[i], lane);
        lane -= t->values[ids[i]].lane_count;
    }
    return UNKNOWN;
}

static bool is_vector(const tracer *t, uint32_t id) {
    return t->values[id].lane_count > 1;
}

static wb_lane trace_variable(const tracer *t, const uint32_t *at, uint32_t lane) {
    if (t->values[at[2]].is_frag_coord)
        return lane < 2 ? (wb_lane){.motion = WB_RAMP, .slope = {(float)(1 - lane), (float)lane}}
                        : MOVING;
    bool is_uniform = at[3] == SpvStorageClassUniform || at[3] == SpvStorageClassUniformConstant ||
                      at[3] == SpvStorageClassPushConstant || at[3] == SpvStorageClassStorageBuffer;
    return is_uniform || wb_decoration(t->module, at[2], SpvDecorationFlat) ? UNKNOWN : MOVING;
}

static wb_lane trace_constant(const tracer *t, const uint32_t *at) {
    const uint32_t *type = wb_definition(t->module, at[1]);
    if (type[2] != 32) return UNKNOWN;
    union {
        uint32_t bits;
        float real;
    } word = {at[3]};
    return constant(wb_opcode(type) == SpvOpTypeFloat ? word.real : (float)(int32_t)word.bits);
}

static wb_lane trace_lane(const tracer *t, const wb_parsed *parsed, uint32_t lane) {
    const uint32_t *at = parsed->words;
    SpvOp op = wb_opcode(at);
    if (op >= SpvOpFOrdLessThan && op <= SpvOpFUnordGreaterThanEqual)
        return compare(lane_of(t, at[3], lane), lane_of(t, at[4], lane));
    if (op >= SpvOpFOrdEqual && op <= SpvOpFUnordNotEqual)
        return pin_if(true, add(lane_of(t, at[3], lane), lane_of(t, at[4], lane)));
    switch (op) {
    case SpvOpConstant: return trace_constant(t, at);
    case SpvOpConstantNull: return constant(0);
    case SpvOpVariable: return trace_variable(t, at, lane);
    case SpvOpFunctionParameter:
    case SpvOpFunctionCall: return MOVING;
    case SpvOpLoad:
    case SpvOpCopyObject: return lane_of(t, at[3], lane);
    case SpvOpAccessChain:
        if (!t->values[at[2]].is_frag_coord) break;
        return lane_of(t, at[3], (uint32_t)t->values[at[4]].lanes[0].offset);
    case SpvOpConstantComposite:
    case SpvOpCompositeConstruct:
        if (!is_vector(t, at[2])) break;
        return pick(t, at + 3, wb_length(at) - 3, lane);
    case SpvOpCompositeExtract:
        if (!is_vector(t, at[3])) break;
        return lane_of(t, at[3], at[4]);
    case SpvOpCompositeInsert:
        if (!is_vector(t, at[2])) break;
        return lane_of(t, lane == at[5] ? at[3] : at[4], lane);
    case SpvOpVectorShuffle: return pick(t, at + 3, 2, at[5 + lane]);
    case SpvOpFNegate: return scale(lane_of(t, at[3], lane), -1);
    case SpvOpFAdd: return add(lane_of(t, at[3], lane), lane_of(t, at[4], lane));
    case SpvOpFSub: return subtract(lane_of(t, at[3], lane), lane_of(t, at[4], lane));
    case SpvOpVectorTimesScalar:
    case SpvOpFMul: return multiply(lane_of(t, at[3], lane), lane_of(t, at[4], lane));
    case SpvOpFDiv: return divide(lane_of(t, at[3], lane), lane_of(t, at[4], lane));
    case SpvOpDot: return trace_dot(t, at[3], at[4]);
    case SpvOpFMod: return wrap(lane_of(t, at[3], lane), lane_of(t, at[4], lane));
    case SpvOpConvertFToS:
    case SpvOpConvertFToU: return round_off(lane_of(t, at[3], lane));
    case SpvOpExtInst:
        if (!parsed->is_glsl) break;
        return trace_glsl(t, parsed, lane);
    default: break;
    }
    return any_operand(t, parsed);
}

static bool points_at_frag_coord(const tracer *t, const uint32_t *at) {
    if (wb_opcode(at) == SpvOpAccessChain)
        return t->values[at[3]].is_frag_coord && wb_length(at) == 5 &&
               t->values[at[4]].lanes[0].is_constant;
    if (wb_opcode(at) != SpvOpVariable) return false;
    const uint32_t *built_in = wb_decoration(t->module, at[2], SpvDecorationBuiltIn);
    return built_in && built_in[3] == SpvBuiltInFragCoord;
}

static void trace(void *user, const wb_parsed *parsed) {
    tracer *t = user;
    const uint32_t *at = parsed->words;
    size_t position = t->position;
    t->position += wb_length(at);
    if (!parsed->result) return;
    wb_traced *value = &t->values[parsed->result];
    value->position = position;
    if (!parsed->type) {
        value->lane_count = 1;
        if (wb_opcode(parsed->words) == SpvOpTypeVector && at[3] <= WB_LANES)
            value->lane_count = at[3];
        if (wb_opcode(parsed->words) == SpvOpTypePointer)
            value->lane_count = t->values[at[3]].lane_count;
        return;
    }
    value->lane_count = t->values[parsed->type].lane_count;
    value->is_frag_coord = points_at_frag_coord(t, at);
    for (uint32_t lane = 0; lane < value->lane_count; lane++) {
        wb_lane found = trace_lane(t, parsed, lane);
        t->changed |= found.motion > value->lanes[lane].motion;
        value->lanes[lane] = found;
    }
}

typedef struct use {
    uint32_t user, operand;
    bool wraps;
} use;

static void list_uses(void *uses, const wb_parsed *parsed) {
    const uint32_t *at = parsed->words;
    bool wraps = wb_opcode(at) == SpvOpFMod ||
                 (parsed->is_glsl && (at[4] == GLSLstd450Fract || at[4] == GLSLstd450Floor));
    for (size_t i = 0; parsed->result && i < parsed->id_count; i++)
        wb_bytes_append(uses, &(use){parsed->result, parsed->ids[i], wraps}, sizeof(use));
}

static bool *find_wrapped(const wb_module *module) {
    bool *is_wrapped = wb_alloc(module->bound, sizeof(bool));
    wb_bytes uses = {0};
    wb_parse(module, list_uses, &uses);
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = uses.size / sizeof(use); i-- > 0;) {
            use u = ((const use *)uses.data)[i];
            if (is_wrapped[u.operand] || !(u.wraps || is_wrapped[u.user])) continue;
            is_wrapped[u.operand] = changed = true;
        }
    }
    wb_bytes_free(&uses);
    return is_wrapped;
}

/* A loop's variable is met before the value that its next turn has, so this goes round until
 * nothing more is found to move. */
wb_traced *wb_trace_ramps(const wb_module *module) {
    tracer t = {.module = module,
                .values = wb_alloc(module->bound, sizeof(wb_traced)),
                .is_wrapped = find_wrapped(module)};
    do {
        t.changed = false;
        t.position = WB_HEADER_WORDS;
        wb_parse(module, trace, &t);
    } while (t.changed);
    free(t.is_wrapped);
    return t.values;
}
