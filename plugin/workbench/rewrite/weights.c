/* An operation weighs 1 for each component that it makes, unless it is listed here. Moves, loads
 * and the modifiers that a Radeon applies to an operand for nothing (negation, abs) weigh 0. */
#include "rewrite/weights.h"

#include <spirv/unified1/GLSL.std.450.h>

enum {
    DERIVATIVE = 2,
    SLOW = 3,     /* a quarter-rate instruction: divide, sqrt, sin, exp, log */
    INDEXING = 4, /* by a value that is no constant */
    POW = 7,
    INTEGER_DIVISION = 10,
    LOOKUP = 16,
    ATAN2 = 38
};

/* Of a type or a value. A matrix has `rows * columns` components. */
typedef struct shape {
    uint32_t rows, columns;
    bool is_constant;
} shape;

typedef struct scales {
    shape *shapes;    /* by id */
    uint32_t *blocks; /* by label */
    uint32_t label;   /* 0 outside a block */
} scales;

static bool is_lookup(SpvOp op) {
    return (op >= SpvOpImageSampleImplicitLod && op <= SpvOpImageWrite) ||
           (op >= SpvOpImageSparseSampleImplicitLod && op <= SpvOpImageSparseDrefGather) ||
           op == SpvOpImageSparseRead || op == SpvOpImageQueryLod;
}

/* `n` counts the components of the first operand. */
static uint32_t weigh_glsl(uint32_t instruction, uint32_t n) {
    switch (instruction) {
    case GLSLstd450FAbs: return 0;
    case GLSLstd450FMix:
    case GLSLstd450Step:
    case GLSLstd450Modf:
    case GLSLstd450ModfStruct: return 2 * n;
    case GLSLstd450FSign:
    case GLSLstd450Sin:
    case GLSLstd450Cos:
    case GLSLstd450Exp:
    case GLSLstd450Exp2:
    case GLSLstd450Log:
    case GLSLstd450Log2:
    case GLSLstd450Sqrt:
    case GLSLstd450InverseSqrt: return SLOW * n;
    case GLSLstd450SmoothStep: return 6 * n;
    case GLSLstd450Pow: return POW * n;
    case GLSLstd450Tan:
    case GLSLstd450Sinh:
    case GLSLstd450Cosh:
    case GLSLstd450Tanh:
    case GLSLstd450Asinh:
    case GLSLstd450Acosh:
    case GLSLstd450Atanh: return 3 * SLOW * n;
    case GLSLstd450Asin:
    case GLSLstd450Acos: return 14 * n;
    case GLSLstd450Atan: return 22 * n;
    case GLSLstd450Atan2: return ATAN2 * n;
    case GLSLstd450Length: return n + SLOW;
    case GLSLstd450Distance:
    case GLSLstd450Normalize: return 2 * n + SLOW;
    case GLSLstd450Cross:
    case GLSLstd450Determinant: return 2 * n;
    case GLSLstd450FaceForward:
    case GLSLstd450Reflect: return 2 * n + 1;
    case GLSLstd450Refract: return 3 * n + 5 + SLOW;
    case GLSLstd450MatrixInverse: return 6 * n + SLOW;
    default: return n;
    }
}

static uint32_t components(const scales *s, uint32_t id) {
    return s->shapes[id].rows * s->shapes[id].columns;
}

static uint32_t weigh_indices(const scales *s, const uint32_t *at) {
    for (uint32_t i = 4; i < wb_length(at); i++)
        if (!s->shapes[at[i]].is_constant) return INDEXING;
    return 0;
}

/* HLSL's saturate, which is a free modifier too. The rival clamps its samples with it. */
static bool is_saturate(const scales *s, const uint32_t *at) {
    return at[4] == GLSLstd450NClamp && s->shapes[at[6]].is_constant &&
           s->shapes[at[7]].is_constant;
}

static uint32_t weigh(const scales *s, const wb_parsed *parsed) {
    const uint32_t *at = parsed->words, n = components(s, parsed->result);
    SpvOp op = wb_opcode(at);
    if (is_lookup(op) || (op >= SpvOpAtomicLoad && op <= SpvOpAtomicXor)) return LOOKUP;
    if (op >= SpvOpDPdx && op <= SpvOpFwidthCoarse)
        return n * ((op - SpvOpDPdx) % 3 == 2 ? 2 * DERIVATIVE + 1 : DERIVATIVE);
    switch (op) {
    case SpvOpExtInst:
        if (!parsed->is_glsl || is_saturate(s, at)) return 0;
        return weigh_glsl(at[4], components(s, at[5]));
    case SpvOpAccessChain:
    case SpvOpInBoundsAccessChain: return weigh_indices(s, at);
    case SpvOpVectorExtractDynamic:
    case SpvOpVectorInsertDynamic: return INDEXING;
    case SpvOpFDiv: return SLOW * n;
    case SpvOpFMod:
    case SpvOpFRem: return (SLOW + 1) * n;
    case SpvOpIMul: return SLOW * n;
    case SpvOpUDiv:
    case SpvOpSDiv:
    case SpvOpUMod:
    case SpvOpSRem:
    case SpvOpSMod: return INTEGER_DIVISION * n;
    case SpvOpDot:
    case SpvOpAny:
    case SpvOpAll:
    case SpvOpMatrixTimesVector: return components(s, at[3]);
    case SpvOpVectorTimesMatrix: return components(s, at[4]);
    case SpvOpMatrixTimesMatrix: return n * s->shapes[at[3]].columns;
    case SpvOpBranchConditional:
    case SpvOpSwitch: return wb_length(at) > 3; /* a switch with no case only jumps */
    case SpvOpVariable:
    case SpvOpUndef:
    case SpvOpPhi:
    case SpvOpLoad:
    case SpvOpFunctionCall:
    case SpvOpVectorShuffle:
    case SpvOpCompositeConstruct:
    case SpvOpCompositeExtract:
    case SpvOpCompositeInsert:
    case SpvOpCopyObject:
    case SpvOpCopyLogical:
    case SpvOpTranspose:
    case SpvOpBitcast:
    case SpvOpFNegate:
    case SpvOpLogicalNot: return 0;
    default: return n;
    }
}

static shape shape_of(const scales *s, const wb_parsed *parsed) {
    const uint32_t *at = parsed->words;
    shape of_type = s->shapes[parsed->type];
    switch (wb_opcode(at)) {
    case SpvOpTypeBool:
    case SpvOpTypeInt:
    case SpvOpTypeFloat: return (shape){1, 1, false};
    case SpvOpTypeVector: return (shape){at[3], 1, false};
    case SpvOpTypeMatrix: return (shape){s->shapes[at[2]].rows, at[3], false};
    default: return (shape){of_type.rows, of_type.columns, !s->label};
    }
}

static void add_instruction(void *user, const wb_parsed *parsed) {
    scales *s = user;
    if (wb_opcode(parsed->words) == SpvOpFunctionEnd) s->label = 0;
    if (wb_opcode(parsed->words) == SpvOpLabel) s->label = parsed->result;
    if (parsed->result) s->shapes[parsed->result] = shape_of(s, parsed);
    if (s->label) s->blocks[s->label] += weigh(s, parsed);
}

uint32_t *wb_weigh_blocks(const wb_module *module) {
    scales s = {wb_alloc(module->bound, sizeof(shape)), wb_alloc(module->bound, sizeof(uint32_t)),
                0};
    wb_parse(module, add_instruction, &s);
    free(s.shapes);
    return s.blocks;
}

wb_lookups wb_count_lookups(const wb_bytes *spirv) {
    wb_module module = wb_module_open(spirv);
    wb_lookups lookups = {0};
    uint32_t loop_end = 0; /* the label after the outermost loop that is open */
    WB_EACH_INSTRUCTION(at, &module) {
        SpvOp op = wb_opcode(at);
        if (op == SpvOpLoopMerge && !loop_end) loop_end = at[1];
        if (op == SpvOpLabel && at[1] == loop_end) loop_end = 0;
        if (!is_lookup(op) || op == SpvOpImageQueryLod || op == SpvOpImageWrite) continue;
        lookups.count++;
        lookups.in_loops += loop_end != 0;
    }
    return lookups;
}
