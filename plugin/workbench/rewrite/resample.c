/* Every input and output of the shader becomes a private variable, which changes none of its code,
 * and a twin takes its place in the interface. A new entry point then reads the twins, and for each
 * sample stores moved values in the private inputs, calls the old entry point and collects the
 * colour. The optimiser inlines the calls, which leaves what a programmer's unrolled loop would be.
 */
#include "rewrite/resample.h"

#include "rewrite/module.h"
#include "rewrite/pixel_logic.h"

#include <spirv/unified1/GLSL.std.450.h>
#include <string.h>

typedef struct port {
    uint32_t original, twin, type;
    bool input, is_frag_coord, moves;
    uint32_t value, dx, dy; /* of an input, at the pixel centre */
} port;

typedef struct resampler {
    wb_bytes source; /* what the module reads */
    wb_module module;
    const uint32_t *entry; /* the OpEntryPoint */
    port *ports;
    size_t port_count, colour;
    uint32_t real, vec4, glsl, main, block;
    uint32_t centre; /* see pixel_logic.h */
    uint32_t kept,
        dropped; /* if discards are transparent: a private float, and the 0 they set it to */
} resampler;

#define STORE(r, pointer, value) wb_put(&(r)->module.code, SpvOpStore, WB_WORDS(pointer, value))

/* WB_WORDS names its arguments twice but evaluates them once. None may emit, as C leaves their
 * order open. */

static uint32_t number(resampler *r, float value) {
    return wb_put_float(&r->module, value);
}

static uint32_t splat(resampler *r, float value) {
    uint32_t each = number(r, value);
    return WB_GLOBAL(r, SpvOpConstantComposite, r->vec4, each, each, each, each);
}

static uint32_t new_variable(resampler *r, SpvStorageClass storage, uint32_t type) {
    uint32_t pointer = wb_put_type(&r->module, SpvOpTypePointer, WB_WORDS(storage, type));
    return WB_GLOBAL(r, SpvOpVariable, pointer, storage);
}

static bool has_decoration(const resampler *r, uint32_t id, SpvDecoration which, uint32_t value) {
    const uint32_t *decoration = wb_decoration(&r->module, id, which);
    return decoration && decoration[3] == value;
}

static bool is_interface(uint32_t storage) {
    return storage == SpvStorageClassInput || storage == SpvStorageClassOutput;
}

static void add_port(resampler *r, const uint32_t *variable) {
    uint32_t id = variable[2];
    port p = {.original = id,
              .type = wb_definition(&r->module, variable[1])[3],
              .input = variable[3] == SpvStorageClassInput,
              .is_frag_coord = has_decoration(r, id, SpvDecorationBuiltIn, SpvBuiltInFragCoord)};
    p.moves = p.input && !wb_decoration(&r->module, id, SpvDecorationBuiltIn) &&
              !wb_decoration(&r->module, id, SpvDecorationFlat);
    bool is_colour = wb_is_colour_output(&r->module, variable);
    if (is_colour) r->colour = r->port_count;
    p.twin = new_variable(r, (SpvStorageClass)variable[3], is_colour ? r->vec4 : p.type);
    *WB_APPEND(r->ports, r->port_count) = p;
}

static void import_glsl(resampler *r) {
    uint32_t operands[5] = {r->glsl = r->module.bound++};
    memcpy(operands + 1, "GLSL.std.450", sizeof "GLSL.std.450");
    wb_put(&r->module.imports, SpvOpExtInstImport, operands, WB_COUNT(operands));
}

/* Leaves the new entry point open, with every input loaded. */
static resampler begin(const wb_bytes *spirv) {
    resampler r = {0};
    r.source = wb_pin_pixel_logic(spirv, &r.centre);
    r.module = wb_module_open(&r.source);
    r.real = wb_put_type(&r.module, SpvOpTypeFloat, WB_WORDS(32));
    r.vec4 = wb_put_type(&r.module, SpvOpTypeVector, WB_WORDS(r.real, 4));
    WB_EACH_INSTRUCTION(at, &r.module) {
        SpvOp op = wb_opcode(at);
        if (op == SpvOpEntryPoint) r.entry = at;
        if (op == SpvOpExtInstImport && strcmp((const char *)(at + 2), "GLSL.std.450") == 0)
            r.glsl = at[1];
        if (op == SpvOpVariable && is_interface(at[3])) add_port(&r, at);
    }
    if (!r.entry || !r.ports) abort(); /* the setup has seen an entry point and an output */
    if (!r.glsl) import_glsl(&r);
    const uint32_t *old = wb_definition(&r.module, r.entry[2]);
    r.main = WB_VALUE(&r, SpvOpFunction, old[1], SpvFunctionControlMaskNone, old[4]);
    uint32_t label = r.module.bound++;
    wb_put(&r.module.code, SpvOpLabel, &label, 1);
    for (port *p = r.ports; p < r.ports + r.port_count; p++)
        if (p->input) p->value = WB_VALUE(&r, SpvOpLoad, p->type, p->twin);
    return r;
}

/* What to do with each float or float vector in an input: take a derivative, or move it. */
typedef struct operation {
    SpvOp derivative; /* SpvOpNop to move */
    uint32_t x, y;
} operation;

static uint32_t move_leaf(resampler *r, const port *p, bool is_vector, operation how) {
    SpvOp times = is_vector ? SpvOpVectorTimesScalar : SpvOpFMul;
    uint32_t across = WB_VALUE(r, times, p->type, p->dx, how.x);
    uint32_t down = WB_VALUE(r, times, p->type, p->dy, how.y);
    uint32_t partway = WB_VALUE(r, SpvOpFAdd, p->type, p->value, across);
    return WB_VALUE(r, SpvOpFAdd, p->type, partway, down);
}

static uint32_t part_count(const resampler *r, const uint32_t *type) {
    switch (wb_opcode(type)) {
    case SpvOpTypeMatrix: return type[3];
    case SpvOpTypeArray: return wb_definition(&r->module, type[3])[3];
    case SpvOpTypeStruct: return wb_length(type) - 2;
    default: return 0;
    }
}

static uint32_t apply(resampler *r, const port *p, operation how) {
    const uint32_t *type = wb_definition(&r->module, p->type);
    bool is_vector = wb_opcode(type) == SpvOpTypeVector;
    if ((is_vector ? type[2] : p->type) == r->real)
        return how.derivative ? WB_VALUE(r, how.derivative, p->type, p->value)
                              : move_leaf(r, p, is_vector, how);
    uint32_t whole = p->value;
    for (uint32_t i = 0; i < part_count(r, type); i++) {
        port part = {.type = type[wb_opcode(type) == SpvOpTypeStruct ? 2 + i : 2]};
        part.value = WB_VALUE(r, SpvOpCompositeExtract, part.type, p->value, i);
        if (!how.derivative) {
            part.dx = WB_VALUE(r, SpvOpCompositeExtract, part.type, p->dx, i);
            part.dy = WB_VALUE(r, SpvOpCompositeExtract, part.type, p->dy, i);
        }
        uint32_t result = apply(r, &part, how);
        whole = WB_VALUE(r, SpvOpCompositeInsert, p->type, result, whole, i);
    }
    return whole;
}

/* The colour output as a vec4, whether it is a float, a vector or an array of those. */
static uint32_t load_colour(resampler *r) {
    const port *p = &r->ports[r->colour];
    uint32_t value = WB_VALUE(r, SpvOpLoad, p->type, p->original);
    const uint32_t *type = wb_definition(&r->module, p->type);
    for (; wb_opcode(type) == SpvOpTypeArray; type = wb_definition(&r->module, type[2]))
        value = WB_VALUE(r, SpvOpCompositeExtract, type[2], value, 0);
    uint32_t size = wb_opcode(type) == SpvOpTypeVector ? type[3] : 1;
    uint32_t zero = number(r, 0), one = number(r, 1), parts[] = {value, zero, zero, zero};
    parts[4 - size] = one;
    if (size < 4)
        value = wb_put_value(&r->module, &r->module.code, SpvOpCompositeConstruct, r->vec4, parts,
                             5 - size);
    return value;
}

/* A NaN becomes 0, as on an 8-bit target. */
static uint32_t saturate(resampler *r, uint32_t colour) {
    uint32_t black = splat(r, 0), white = splat(r, 1);
    return WB_VALUE(r, SpvOpExtInst, r->vec4, r->glsl, GLSLstd450NClamp, colour, black, white);
}

static uint32_t saturate_numbers(resampler *r, uint32_t colour) {
    uint32_t boolean = wb_put_type(&r->module, SpvOpTypeBool, (const uint32_t[]){0}, 0);
    uint32_t booleans = wb_put_type(&r->module, SpvOpTypeVector, WB_WORDS(boolean, 4));
    uint32_t is_nan = WB_VALUE(r, SpvOpIsNan, booleans, colour), clamped = saturate(r, colour);
    return WB_VALUE(r, SpvOpSelect, r->vec4, is_nan, colour, clamped);
}

static void reset_globals(resampler *r) {
    for (const port *p = r->ports; p < r->ports + r->port_count; p++) {
        if (p->input) continue;
        uint32_t zero = wb_put_zero(&r->module, p->type);
        STORE(r, p->original, zero);
    }
    WB_EACH_INSTRUCTION(at, &r->module) {
        if (wb_opcode(at) == SpvOpVariable && wb_length(at) > 4 &&
            (at[3] == SpvStorageClassPrivate || at[3] == SpvStorageClassOutput))
            STORE(r, at[2], at[4]);
    }
}

/* Runs the shader at an offset, and gives its colour. Inputs with no derivatives stay put. */
static uint32_t take_sample(resampler *r, uint32_t x, uint32_t y) {
    uint32_t zero = number(r, 0);
    uint32_t offset = WB_VALUE(r, SpvOpCompositeConstruct, r->vec4, x, y, zero, zero);
    reset_globals(r);
    for (const port *p = r->ports; p < r->ports + r->port_count; p++) {
        uint32_t value = p->dx ? apply(r, p, (operation){SpvOpNop, x, y}) : p->value;
        if (p->is_frag_coord && r->centre) STORE(r, r->centre, value);
        if (p->is_frag_coord) value = WB_VALUE(r, SpvOpFAdd, r->vec4, value, offset);
        if (p->input) STORE(r, p->original, value);
    }
    WB_VALUE(r, SpvOpFunctionCall, wb_definition(&r->module, r->entry[2])[1], r->entry[2]);
    return load_colour(r);
}

static uint32_t twin_of(const resampler *r, uint32_t id) {
    for (size_t i = 0; i < r->port_count; i++)
        if (r->ports[i].original == id) return r->ports[i].twin;
    return id;
}

static void put_entry_point(const resampler *r, wb_bytes *out) {
    bool lists_all = wb_lists_all_globals(&r->module);
    size_t name_end = 3 + strlen((const char *)(r->entry + 3)) / 4 + 1;
    size_t kept = lists_all ? wb_length(r->entry) : name_end;
    wb_bytes operands = {0};
    wb_bytes_append(&operands, r->entry + 1, 4 * (kept - 1));
    ((uint32_t *)operands.data)[1] = r->main;
    for (size_t i = 0; i < r->port_count; i++) {
        wb_bytes_append(&operands, &r->ports[i].twin, 4);
        bool listed = false;
        for (size_t w = name_end; w < kept; w++) listed |= r->entry[w] == r->ports[i].original;
        if (lists_all && !listed) wb_bytes_append(&operands, &r->ports[i].original, 4);
    }
    if (lists_all && r->block) wb_bytes_append(&operands, &r->block, 4);
    if (lists_all && r->kept) wb_bytes_append(&operands, &r->kept, 4);
    wb_put(out, SpvOpEntryPoint, operands.data, operands.size / 4);
    wb_bytes_free(&operands);
}

static bool interpolates(const resampler *r, const uint32_t *at) {
    return wb_opcode(at) == SpvOpExtInst && at[3] == r->glsl &&
           at[4] >= GLSLstd450InterpolateAtCentroid && at[4] <= GLSLstd450InterpolateAtOffset;
}

static void put_edited(const resampler *r, const uint32_t *at, wb_bytes *out) {
    size_t start = out->size / 4;
    wb_copy(out, at);
    uint32_t *copy = (uint32_t *)out->data + start;
    switch (wb_opcode(at)) {
    case SpvOpExecutionMode: copy[1] = r->main; break;
    case SpvOpName:
    case SpvOpDecorate:
    case SpvOpDecorateString: copy[1] = twin_of(r, at[1]); break;
    case SpvOpTypePointer: copy[2] = is_interface(at[2]) ? SpvStorageClassPrivate : at[2]; break;
    case SpvOpVariable: copy[3] = is_interface(at[3]) ? SpvStorageClassPrivate : at[3]; break;
    default: break;
    }
}

static void put_transparent(const resampler *r, SpvOp discard, wb_bytes *out) {
    wb_put(out, SpvOpStore, WB_WORDS(r->kept, r->dropped));
    if (discard != SpvOpDemoteToHelperInvocationEXT) wb_put(out, SpvOpReturn, NULL, 0);
}

static wb_bytes assemble(resampler *r) {
    wb_module *module = &r->module;
    wb_bytes out = wb_module_header(module);
    bool can_return = false;
    WB_EACH_INSTRUCTION(at, module) {
        SpvOp op = wb_opcode(at);
        if (op == SpvOpMemoryModel) wb_flush(&out, &module->imports);
        if (op == SpvOpDecorate) wb_flush(&out, &module->decorations);
        if (op == SpvOpFunction) wb_flush(&out, &module->globals);
        if (op == SpvOpFunction)
            can_return = wb_opcode(wb_definition(module, at[1])) == SpvOpTypeVoid;
        if (op == SpvOpEntryPoint)
            put_entry_point(r, &out);
        else if (r->kept && can_return && wb_discards(op))
            put_transparent(r, op, &out);
        else if (interpolates(r, at)) /* only a true input can be interpolated again */
            wb_put(&out, SpvOpLoad, WB_WORDS(at[1], at[2], at[5]));
        else
            put_edited(r, at, &out);
    }
    wb_flush(&out, &module->code);
    return out;
}

/* Outputs other than the colour, such as depth, are those of the last sample. */
static wb_bytes finish(resampler *r, uint32_t colour) {
    for (size_t i = 0; i < r->port_count; i++) {
        const port *p = &r->ports[i];
        if (p->input) continue;
        uint32_t value = i == r->colour ? colour : WB_VALUE(r, SpvOpLoad, p->type, p->original);
        STORE(r, p->twin, value);
    }
    wb_put(&r->module.code, SpvOpReturn, NULL, 0);
    wb_put(&r->module.code, SpvOpFunctionEnd, NULL, 0);
    wb_bytes spirv = assemble(r);
    wb_module_close(&r->module);
    wb_bytes_free(&r->source);
    free(r->ports);
    return spirv;
}

/* Multiplies or divides the colour by its alpha, which stays. */
static uint32_t scale_by_alpha(resampler *r, uint32_t colour, bool divide) {
    uint32_t alpha = WB_VALUE(r, SpvOpCompositeExtract, r->real, colour, 3), factor = alpha;
    if (divide) {
        uint32_t one = number(r, 1), least = number(r, 1e-6f);
        uint32_t safe = WB_VALUE(r, SpvOpExtInst, r->real, r->glsl, GLSLstd450FMax, alpha, least);
        factor = WB_VALUE(r, SpvOpFDiv, r->real, one, safe);
    }
    uint32_t scaled = WB_VALUE(r, SpvOpVectorTimesScalar, r->vec4, colour, factor);
    return WB_VALUE(r, SpvOpCompositeInsert, r->vec4, alpha, scaled, 3);
}

static uint32_t sample_through_discards(resampler *r, uint32_t x, uint32_t y) {
    uint32_t one = number(r, 1);
    STORE(r, r->kept, one);
    uint32_t colour = take_sample(r, x, y), kept = WB_VALUE(r, SpvOpLoad, r->real, r->kept);
    return WB_VALUE(r, SpvOpVectorTimesScalar, r->vec4, colour, kept);
}

wb_bytes wb_resample_unrolled(const wb_bytes *spirv, const wb_shift *offsets, size_t count,
                              bool clamp, wb_blend blend) {
    resampler r = begin(spirv);
    bool is_straight = blend == WB_BLEND_STRAIGHT || blend == WB_BLEND_COVERAGE;
    if (blend != WB_BLEND_OPAQUE) {
        r.kept = new_variable(&r, SpvStorageClassPrivate, r.real);
        r.dropped = number(&r, 0);
    }
    for (port *p = r.ports; p < r.ports + r.port_count; p++) {
        if (!p->moves) continue;
        p->dx = apply(&r, p, (operation){.derivative = SpvOpDPdx});
        p->dy = apply(&r, p, (operation){.derivative = SpvOpDPdy});
    }
    uint32_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t x = number(&r, offsets[i].x), y = number(&r, offsets[i].y);
        uint32_t colour = r.kept ? sample_through_discards(&r, x, y) : take_sample(&r, x, y);
        if (clamp) colour = saturate(&r, colour);
        if (is_straight) colour = scale_by_alpha(&r, colour, false);
        if (offsets[i].weight != 1) {
            uint32_t weight = number(&r, offsets[i].weight);
            colour = WB_VALUE(&r, SpvOpVectorTimesScalar, r.vec4, colour, weight);
        }
        sum = sum ? WB_VALUE(&r, SpvOpFAdd, r.vec4, sum, colour) : colour;
    }
    uint32_t share = number(&r, 1.0f / (float)count);
    uint32_t mean = WB_VALUE(&r, SpvOpVectorTimesScalar, r.vec4, sum, share);
    return finish(&r, is_straight ? scale_by_alpha(&r, mean, true) : mean);
}

wb_bytes wb_resample_shifted(const wb_bytes *spirv, uint32_t binding, bool clamp, wb_blend blend) {
    resampler r = begin(spirv);
    wb_shift_block shift = wb_declare_shift(&r.module, binding);
    r.block = shift.variable;
    uint32_t x = wb_load_shift(&r.module, shift, WB_SHIFT_X);
    uint32_t y = wb_load_shift(&r.module, shift, WB_SHIFT_Y);
    uint32_t weight = wb_load_shift(&r.module, shift, WB_SHIFT_WEIGHT);
    uint32_t colour = take_sample(&r, x, y), one = number(&r, 1);
    if (clamp) colour = saturate_numbers(&r, colour);
    if (blend != WB_BLEND_OPAQUE) return finish(&r, colour);
    uint32_t weighted = WB_VALUE(&r, SpvOpVectorTimesScalar, r.vec4, colour, weight);
    return finish(&r, WB_VALUE(&r, SpvOpCompositeInsert, r.vec4, one, weighted, 3));
}

wb_bytes wb_resample_nothing(const wb_bytes *spirv) {
    resampler r = begin(spirv);
    reset_globals(&r);
    return finish(&r, splat(&r, 1));
}
