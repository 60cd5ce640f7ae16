/* SPIR-V's arithmetic and GLSL.std.450, in terms of the graph's few operations. */
#include "ir/lift/lifter.h"

#include <spirv/unified1/GLSL.std.450.h>

enum { MAX_OPERANDS = 3, MAX_WIDTH = 16 };

/* An instruction's operands, with scalars repeated to the full width. */
typedef struct operands {
    bl_ref at[MAX_OPERANDS][MAX_WIDTH];
    uint32_t width[MAX_OPERANDS];
} operands;

static bl_ref compare(bl_graph *g, uint32_t op, bl_ref a, bl_ref b) {
    switch (op) {
    case SpvOpFOrdGreaterThan: return bl_less(g, b, a);
    case SpvOpFOrdGreaterThanEqual: return bl_op2(g, BL_LE, b, a);
    case SpvOpFUnordLessThan: return bl_not(g, bl_op2(g, BL_LE, b, a));
    case SpvOpFUnordLessThanEqual: return bl_not(g, bl_less(g, b, a));
    case SpvOpFUnordGreaterThan: return bl_not(g, bl_op2(g, BL_LE, a, b));
    case SpvOpFUnordGreaterThanEqual: return bl_not(g, bl_less(g, a, b));
    case SpvOpFUnordNotEqual: return bl_not(g, bl_op2(g, BL_EQ, a, b));
    case SpvOpFOrdNotEqual: return bl_or(g, bl_less(g, a, b), bl_less(g, b, a));
    case SpvOpFUnordEqual: return bl_not(g, bl_or(g, bl_less(g, a, b), bl_less(g, b, a)));
    case SpvOpINotEqual: return bl_not(g, bl_op2(g, BL_IEQ, a, b));
    case SpvOpSGreaterThan: return bl_op2(g, BL_SLT, b, a);
    case SpvOpUGreaterThan: return bl_op2(g, BL_ULT, b, a);
    case SpvOpSLessThanEqual: return bl_not(g, bl_op2(g, BL_SLT, b, a));
    case SpvOpULessThanEqual: return bl_not(g, bl_op2(g, BL_ULT, b, a));
    case SpvOpSGreaterThanEqual: return bl_not(g, bl_op2(g, BL_SLT, a, b));
    case SpvOpUGreaterThanEqual: return bl_not(g, bl_op2(g, BL_ULT, a, b));
    case SpvOpLogicalEqual: return bl_select(g, bl_not(g, a), bl_not(g, b), b);
    case SpvOpLogicalNotEqual: return bl_select(g, bl_not(g, a), b, bl_not(g, b));
    default: return 0;
    }
}

static bl_ref differentiate(bl_graph *g, uint32_t op, bl_ref a) {
    bl_derivative kind = (bl_derivative)((op - SpvOpDPdx) / 3);
    bl_ref x = bl_derivative_of(g, BL_DDX, kind, a), y = bl_derivative_of(g, BL_DDY, kind, a);
    uint32_t which = (op - SpvOpDPdx) % 3;
    return which == 0 ? x : which == 1 ? y : bl_add(g, bl_abs(g, x), bl_abs(g, y));
}

static bl_ref core_component(bl_graph *g, uint32_t op, bl_type type, bl_ref a, bl_ref b) {
    if (op >= SpvOpDPdx && op <= SpvOpFwidthCoarse) return differentiate(g, op, a);
    switch (op) {
    case SpvOpVectorTimesScalar:
    case SpvOpMatrixTimesScalar: return bl_mul(g, a, b);
    case SpvOpSNegate: return bl_op2(g, BL_ISUB, bl_int(g, 0), a);
    case SpvOpNot: return bl_op2(g, BL_IXOR, a, bl_int(g, UINT32_MAX));
    case SpvOpBitcast:
        if (bl_at(g, a)->type == type) return a;
        return bl_op1(g, type == BL_FLOAT ? BL_FROM_BITS : BL_TO_BITS, a);
    default: return compare(g, op, a, b);
    }
}

static bl_ref least(bl_graph *g, bl_op order, bl_ref a, bl_ref b) {
    return bl_select(g, bl_op2(g, order, a, b), a, b);
}

static bl_ref greatest(bl_graph *g, bl_op order, bl_ref a, bl_ref b) {
    return bl_select(g, bl_op2(g, order, a, b), b, a);
}

static bl_ref glsl_component(bl_graph *g, uint32_t op, bl_ref a, bl_ref b, bl_ref c) {
    switch (op) {
    case GLSLstd450RoundEven: return bl_op1(g, BL_ROUND, a);
    case GLSLstd450Ceil: return bl_neg(g, bl_op1(g, BL_FLOOR, bl_neg(g, a)));
    case GLSLstd450Radians: return bl_scale(g, a, 0.017453292519943295f);
    case GLSLstd450Degrees: return bl_scale(g, a, 57.29577951308232f);
    case GLSLstd450NMin: return bl_min(g, a, b);
    case GLSLstd450NMax: return bl_max(g, a, b);
    case GLSLstd450NClamp:
    case GLSLstd450FClamp: return bl_min(g, bl_max(g, a, b), c);
    case GLSLstd450Step: return bl_indicator(g, bl_not(g, bl_less(g, b, a)));
    case GLSLstd450Fma: return bl_mad(g, a, b, c);
    case GLSLstd450SAbs: return greatest(g, BL_SLT, a, bl_op2(g, BL_ISUB, bl_int(g, 0), a));
    case GLSLstd450SSign:
        return least(g, BL_SLT, greatest(g, BL_SLT, a, bl_int(g, UINT32_MAX)), bl_int(g, 1));
    case GLSLstd450SMin: return least(g, BL_SLT, a, b);
    case GLSLstd450UMin: return least(g, BL_ULT, a, b);
    case GLSLstd450SMax: return greatest(g, BL_SLT, a, b);
    case GLSLstd450UMax: return greatest(g, BL_ULT, a, b);
    case GLSLstd450SClamp: return least(g, BL_SLT, greatest(g, BL_SLT, a, b), c);
    case GLSLstd450UClamp: return least(g, BL_ULT, greatest(g, BL_ULT, a, b), c);
    default: return 0;
    }
}

static bl_ref length(bl_graph *g, const bl_ref *v, uint32_t width) {
    return width == 1 ? bl_abs(g, v[0]) : bl_op1(g, BL_SQRT, bl_dot(g, v, v, width));
}

static bl_ref refract(bl_graph *g, const operands *x, uint32_t i) {
    bl_ref eta = x->at[2][0], cosine = bl_dot(g, x->at[1], x->at[0], x->width[0]);
    bl_ref k =
        bl_complement(g, bl_mul(g, bl_square(g, eta), bl_complement(g, bl_square(g, cosine))));
    bl_ref along = bl_mad(g, eta, cosine, bl_op1(g, BL_SQRT, k)), zero = bl_float(g, 0);
    bl_ref bent = bl_sub(g, bl_mul(g, eta, x->at[0][i]), bl_mul(g, along, x->at[1][i]));
    return bl_select(g, bl_less(g, k, zero), zero, bent);
}

static bl_ref geometry(bl_graph *g, uint32_t op, const operands *x, uint32_t i) {
    const bl_ref *a = x->at[0], *b = x->at[1];
    uint32_t width = x->width[0], j = (i + 1) % 3, k = (i + 2) % 3;
    bl_ref gap[4];
    if (width > 4) return 0;
    switch (op) {
    case GLSLstd450Length: return length(g, a, width);
    case GLSLstd450Distance:
        for (uint32_t n = 0; n < 4; n++) gap[n] = bl_sub(g, a[n], b[n]);
        return length(g, gap, width);
    case GLSLstd450Normalize:
        if (width == 1) return bl_op1(g, BL_SIGN, a[0]);
        return bl_mul(g, a[i], bl_op1(g, BL_RSQRT, bl_dot(g, a, a, width)));
    case GLSLstd450Cross: return bl_sub(g, bl_mul(g, a[j], b[k]), bl_mul(g, a[k], b[j]));
    case GLSLstd450FaceForward:
        return bl_select(g, bl_less(g, bl_dot(g, x->at[2], b, width), bl_float(g, 0)), a[i],
                         bl_neg(g, a[i]));
    case GLSLstd450Reflect:
        return bl_sub(g, a[i], bl_mul(g, b[i], bl_scale(g, bl_dot(g, a, b, width), 2)));
    case GLSLstd450Refract: return refract(g, x, i);
    default: return 0;
    }
}

/* Sums run from the last column to the first, as Mesa's do. */
static bl_ref matrix_product(bl_graph *g, const operands *x, uint32_t rows, uint32_t i) {
    uint32_t inner = x->width[0] / rows, first = i / rows * inner;
    bl_ref sum = bl_float(g, 0);
    for (uint32_t k = inner; k-- > 0;)
        sum = bl_mad(g, x->at[0][k * rows + i % rows], x->at[1][(first + k) % MAX_WIDTH], sum);
    return sum;
}

static bl_ref linear_algebra(bl_lifter *l, const bl_instruction *in, const operands *x,
                             uint32_t i) {
    bl_graph *g = l->g;
    uint32_t width = x->width[0];
    bl_ref all = x->at[0][0];
    switch (in->op) {
    case SpvOpDot: return width <= 4 ? bl_dot(g, x->at[0], x->at[1], width) : 0;
    case SpvOpVectorTimesMatrix:
        return width <= 4 && i < 4 ? bl_dot(g, x->at[0], x->at[1] + (size_t)i * width, width) : 0;
    case SpvOpMatrixTimesVector: return matrix_product(g, x, bl_scalar_count(l->m, in->type), i);
    case SpvOpMatrixTimesMatrix:
        return matrix_product(g, x, bl_scalar_count(l->m, bl_child_type(l->m, in->type, 0)), i);
    case SpvOpOuterProduct: return bl_mul(g, x->at[0][i % width], x->at[1][i / width]);
    case SpvOpAny:
    case SpvOpAll:
        for (uint32_t k = 1; k < width; k++)
            all = bl_op2(g, in->op == SpvOpAll ? BL_AND : BL_OR, all, x->at[0][k]);
        return all;
    default: return 0;
    }
}

static bl_ref component(bl_lifter *l, const bl_instruction *in, const operands *x, uint32_t i) {
    bool extended = in->op == SpvOpExtInst;
    uint32_t code = extended ? in->words[4] : in->op;
    bl_ref args[] = {x->at[0][i], x->at[1][i], x->at[2][i]}, result;
    bl_op op = bl_op_from_spirv(code, extended);
    float operand;
    if (op == BL_FRACT && bl_is_float(l->g, args[0], &operand) && operand * operand > 1e5f)
        l->folded_hashes++;
    if (op != BL_CONST)
        return bl_make(l->g, op, bl_op_about(op)->type, 0, args, bl_op_about(op)->arity);
    if (extended) {
        result = glsl_component(l->g, code, args[0], args[1], args[2]);
        return result ? result : geometry(l->g, code, x, i);
    }
    result = core_component(l->g, code, bl_type_of_scalar(l, in->type, 0), args[0], args[1]);
    return result ? result : linear_algebra(l, in, x, i);
}

static bool lift_modf(bl_lifter *l, const bl_instruction *in) {
    bl_value x = bl_operand_value(l, in, 5);
    bl_ref *parts = BL_NEW(l->arena, bl_ref, 2 * (size_t)x.count);
    for (uint32_t i = 0; i < x.count; i++) {
        if (bl_at(l->g, x.at[i])->type != BL_FLOAT) return false;
        parts[x.count + i] = bl_op1(l->g, BL_TRUNC, x.at[i]);
        parts[i] = bl_sub(l->g, x.at[i], parts[x.count + i]);
    }
    bool by_pointer = in->words[4] == GLSLstd450Modf;
    if (by_pointer)
        bl_store(l, bl_operand_value(l, in, 6), (bl_value){parts + x.count, x.count, NULL});
    bl_define(l, in, (bl_value){parts, by_pointer ? x.count : 2 * x.count, NULL});
    return true;
}

static bool is_arithmetic(uint32_t op) {
    return (op >= SpvOpConvertFToU && op <= SpvOpFConvert) ||
           (op >= SpvOpBitcast && op <= SpvOpDot) || (op >= SpvOpAny && op <= SpvOpFwidthCoarse);
}

static bool gather(bl_lifter *l, const bl_instruction *in, uint32_t first, operands *x) {
    if (in->count <= first || in->count > first + MAX_OPERANDS) return false;
    for (uint32_t k = 0; k < MAX_OPERANDS; k++) {
        bl_value value = bl_operand_value(l, in, first + k < in->count ? first + k : first);
        if (!value.count || value.count > MAX_WIDTH) return false;
        x->width[k] = value.count;
        for (uint32_t i = 0; i < MAX_WIDTH; i++) {
            x->at[k][i] = value.at[i % value.count];
            if (bl_at(l->g, x->at[k][i])->type == BL_HANDLE) return false;
        }
    }
    return true;
}

/* Whether a driver may round the instruction otherwise than its parts, or treat NaN otherwise. */
static bool must_stay_whole(const bl_lifter *l, const bl_instruction *in, bool extended) {
    if (!extended) return in->op >= SpvOpVectorTimesMatrix && in->op <= SpvOpMatrixTimesMatrix;
    switch (in->words[4]) {
    case GLSLstd450Fma: return l->g->is_exact || !l->g->target.splits_fma;
    case GLSLstd450Radians:
    case GLSLstd450Degrees:
    case GLSLstd450Length:
    case GLSLstd450Distance:
    case GLSLstd450Cross:
    case GLSLstd450Normalize:
    case GLSLstd450Reflect:
    case GLSLstd450Refract:
    case GLSLstd450RoundEven:
    case GLSLstd450NMin:
    case GLSLstd450NMax:
    case GLSLstd450NClamp: return true;
    case GLSLstd450FClamp: return !l->g->target.is_text; /* there it would split a vector */
    default: return false;
    }
}

bool bl_lift_maths(bl_lifter *l, const bl_instruction *in) {
    bool extended = bl_is_glsl_instruction(l->m, in);
    if (!in->type || (!extended && !is_arithmetic(in->op))) return false;
    if (extended &&
        (bl_word(l->m, in, 4) == GLSLstd450Modf || in->words[4] == GLSLstd450ModfStruct))
        return lift_modf(l, in);
    operands x;
    if (bl_type_of_scalar(l, in->type, 0) == BL_HANDLE || !gather(l, in, extended ? 5 : 3, &x))
        return false;
    bl_ref *at;
    bl_value value = bl_new_value(l, in->type, &at);
    if (value.count > MAX_WIDTH) return false;
    /* A lane that reads past an operand is no longer the instruction's. */
    bl_ref intact[MAX_WIDTH];
    for (uint32_t i = 0; i < value.count; i++) {
        uint32_t reshapings = l->g->reshapings;
        at[i] = component(l, in, &x, i);
        if (!at[i]) return false;
        intact[i] = l->g->reshapings == reshapings ? at[i] : 0;
    }
    bl_define(l, in, value);
    bool scales = in->op == SpvOpVectorTimesScalar || in->op == SpvOpFMul;
    for (int k = 0; scales && value.count == 4 && k < 2; k++)
        if (bl_equals(l->g, x.at[k][3], 1)) bl_map_set(l->arena, &l->g->scales_opaque, at[3], 1);
    if (l->m == l->g->module && must_stay_whole(l, in, extended))
        bl_keep_form(l, in, (bl_value){intact, value.count, NULL});
    return true;
}
