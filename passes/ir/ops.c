#include "ir/ops.h"

#include <spirv/unified1/GLSL.std.450.h>
#include <spirv/unified1/spirv.h>

#define F BL_FLOAT
#define I BL_INT
#define B BL_BOOL
#define EXT BL_EXTENDED

static const bl_op_info OPS[BL_OP_COUNT] = {
    [BL_CONST] = {"constant", 0, F, F, 0, 0, 0},
    [BL_UNDEF] = {"undefined", 0, F, F, 0, 0, 0},
    [BL_UNKNOWN] = {"unknown", 0, F, F, 0, 0, 0},
    [BL_GLOBAL] = {"global", 0, F, F, 0, 0, 0},
    [BL_OPAQUE] = {"instruction", 0, F, F, 0, 0, 0},
    [BL_PART] = {"part", 0, F, F, 0, 0, 0},
    [BL_INPUT] = {"input", 0, F, F, 0, 0, 0},
    [BL_COORD] = {"gl_FragCoord", 0, F, F, 0, 0, 0},
    [BL_TABLE] = {"table", 0, F, F, 0, 0, 6},
    [BL_PARAM] = {"parameter", 0, F, F, 0, 0, 0},
    [BL_CALL] = {"call", 0, F, F, 0, 0, 10},
    [BL_LOOP] = {"loop", 0, F, F, 0, 0, 4},
    [BL_LOOP_VAR] = {"loop variable", 0, F, F, 0, 0, 0},
    [BL_LOOP_OUT] = {"loop result", 0, F, F, 0, 0, 0},
    [BL_DDX] = {"dFdx", 0, F, F, 0, SpvOpDPdx, 2},
    [BL_DDY] = {"dFdy", 0, F, F, 0, SpvOpDPdy, 2},
    [BL_ANY] = {"subgroupAny", 0, B, B, 0, SpvOpGroupNonUniformAny, 2},
    [BL_BRANCH] = {"branch", 0, B, B, 0, 0, 0},
    [BL_SELECT] = {"select", 0, F, F, 0, SpvOpSelect, 1},

    [BL_ADD] = {"+", 2, F, F, BL_COMMUTES, SpvOpFAdd, 1},
    [BL_SUB] = {"-", 2, F, F, 0, SpvOpFSub, 1},
    [BL_MUL] = {"*", 2, F, F, BL_COMMUTES, SpvOpFMul, 1},
    [BL_DIV] = {"/", 2, F, F, BL_PARTIAL, SpvOpFDiv, 3},
    [BL_NEG] = {"negate", 1, F, F, 0, SpvOpFNegate, 0},
    [BL_MIX] = {"mix", 3, F, F, EXT, GLSLstd450FMix, 2},
    [BL_DOT] = {"dot", 0, F, F, 0, SpvOpDot, 3},
    [BL_ABS] = {"abs", 1, F, F, EXT, GLSLstd450FAbs, 0},
    [BL_MIN] = {"min", 2, F, F, EXT, GLSLstd450FMin, 1},
    [BL_MAX] = {"max", 2, F, F, EXT, GLSLstd450FMax, 1},
    [BL_SMOOTHSTEP] = {"smoothstep", 3, F, F, EXT, GLSLstd450SmoothStep, 5},
    [BL_SQRT] = {"sqrt", 1, F, F, EXT | BL_PARTIAL, GLSLstd450Sqrt, 3},
    [BL_RSQRT] = {"inversesqrt", 1, F, F, EXT | BL_PARTIAL, GLSLstd450InverseSqrt, 3},
    [BL_POW] = {"pow", 2, F, F, EXT | BL_PARTIAL, GLSLstd450Pow, 7},
    [BL_EXP] = {"exp", 1, F, F, EXT | BL_PARTIAL, GLSLstd450Exp, 4},
    [BL_EXP2] = {"exp2", 1, F, F, EXT | BL_PARTIAL, GLSLstd450Exp2, 3},
    [BL_LOG] = {"log", 1, F, F, EXT | BL_PARTIAL, GLSLstd450Log, 4},
    [BL_LOG2] = {"log2", 1, F, F, EXT | BL_PARTIAL, GLSLstd450Log2, 3},
    [BL_TANH] = {"tanh", 1, F, F, EXT, GLSLstd450Tanh, 10},
    [BL_SIN] = {"sin", 1, F, F, EXT, GLSLstd450Sin, 4},
    [BL_COS] = {"cos", 1, F, F, EXT, GLSLstd450Cos, 4},
    [BL_TAN] = {"tan", 1, F, F, EXT | BL_PARTIAL | BL_JUMPS, GLSLstd450Tan, 11},
    [BL_ASIN] = {"asin", 1, F, F, EXT | BL_PARTIAL, GLSLstd450Asin, 16},
    [BL_ACOS] = {"acos", 1, F, F, EXT | BL_PARTIAL, GLSLstd450Acos, 16},
    [BL_ATAN] = {"atan", 1, F, F, EXT, GLSLstd450Atan, 20},
    [BL_ATAN2] = {"atan", 2, F, F, EXT | BL_JUMPS, GLSLstd450Atan2, 38},
    [BL_FLOOR] = {"floor", 1, F, F, EXT | BL_JUMPS, GLSLstd450Floor, 1},
    [BL_TRUNC] = {"trunc", 1, F, F, EXT | BL_JUMPS, GLSLstd450Trunc, 1},
    [BL_ROUND] = {"round", 1, F, F, EXT | BL_JUMPS, GLSLstd450Round, 1},
    [BL_FRACT] = {"fract", 1, F, F, EXT | BL_JUMPS, GLSLstd450Fract, 1},
    [BL_MOD] = {"mod", 2, F, F, BL_JUMPS | BL_PARTIAL, SpvOpFMod, 3},
    [BL_SIGN] = {"sign", 1, F, F, EXT | BL_JUMPS, GLSLstd450FSign, 3},
    [BL_LT] = {"<", 2, F, B, BL_JUMPS, SpvOpFOrdLessThan, 1},
    [BL_LE] = {"<=", 2, F, B, BL_JUMPS, SpvOpFOrdLessThanEqual, 1},
    [BL_EQ] = {"==", 2, F, B, BL_COMMUTES | BL_JUMPS, SpvOpFOrdEqual, 1},

    [BL_AND] = {"&&", 2, B, B, 0, SpvOpLogicalAnd, 1},
    [BL_OR] = {"||", 2, B, B, 0, SpvOpLogicalOr, 1},
    [BL_NOT] = {"!", 1, B, B, 0, SpvOpLogicalNot, 0},

    [BL_IADD] = {"+", 2, I, I, BL_COMMUTES, SpvOpIAdd, 1},
    [BL_ISUB] = {"-", 2, I, I, 0, SpvOpISub, 1},
    [BL_IMUL] = {"*", 2, I, I, BL_COMMUTES, SpvOpIMul, 4},
    [BL_SDIV] = {"/", 2, I, I, 0, SpvOpSDiv, 10},
    [BL_UDIV] = {"/", 2, I, I, BL_UNSIGNED, SpvOpUDiv, 10},
    [BL_SMOD] = {"%", 2, I, I, 0, SpvOpSMod, 10},
    [BL_SREM] = {"%", 2, I, I, 0, SpvOpSRem, 10},
    [BL_UMOD] = {"%", 2, I, I, BL_UNSIGNED, SpvOpUMod, 10},
    [BL_IAND] = {"&", 2, I, I, BL_COMMUTES, SpvOpBitwiseAnd, 1},
    [BL_IOR] = {"|", 2, I, I, BL_COMMUTES, SpvOpBitwiseOr, 1},
    [BL_IXOR] = {"^", 2, I, I, BL_COMMUTES, SpvOpBitwiseXor, 1},
    [BL_SHL] = {"<<", 2, I, I, 0, SpvOpShiftLeftLogical, 1},
    [BL_SHR] = {">>", 2, I, I, 0, SpvOpShiftRightLogical, 1},
    [BL_SAR] = {">>", 2, I, I, 0, SpvOpShiftRightArithmetic, 1},
    [BL_IEQ] = {"==", 2, I, B, BL_COMMUTES, SpvOpIEqual, 1},
    [BL_SLT] = {"<", 2, I, B, 0, SpvOpSLessThan, 1},
    [BL_ULT] = {"<", 2, I, B, 0, SpvOpULessThan, 1},
    [BL_F2S] = {"int", 1, F, I, BL_JUMPS, SpvOpConvertFToS, 1},
    [BL_F2U] = {"uint", 1, F, I, BL_JUMPS | BL_UNSIGNED, SpvOpConvertFToU, 1},
    [BL_S2F] = {"float", 1, I, F, 0, SpvOpConvertSToF, 1},
    [BL_U2F] = {"float", 1, I, F, 0, SpvOpConvertUToF, 1},
    [BL_TO_BITS] = {"floatBitsToInt", 1, F, I, BL_JUMPS, SpvOpBitcast, 0},
    [BL_FROM_BITS] = {"intBitsToFloat", 1, I, F, BL_PARTIAL, SpvOpBitcast, 0},
};

const bl_op_info *bl_op_about(bl_op op) {
    return &OPS[op];
}

bl_op bl_op_from_spirv(uint32_t code, bool extended) {
    for (int op = BL_ADD; op < BL_TO_BITS; op++)
        if (OPS[op].arity && OPS[op].spirv == code && !(OPS[op].flags & EXT) == !extended)
            return (bl_op)op;
    return BL_CONST;
}
