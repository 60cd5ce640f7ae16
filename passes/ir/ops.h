/* The operations of the graph, and one table of what is known about each. */
#ifndef BL_IR_OPS_H
#define BL_IR_OPS_H

#include <stdbool.h>
#include <stdint.h>

/* Integers have no sign of their own. A handle is anything that is not one 32-bit scalar. */
typedef enum bl_type { BL_FLOAT, BL_INT, BL_BOOL, BL_HANDLE } bl_type;

typedef enum bl_op {
    BL_CONST,   /* imm: the bits */
    BL_UNDEF,   /* never written */
    BL_UNKNOWN, /* the result of something with side effects, or that we cannot repeat */
    BL_GLOBAL,  /* imm: the id of a variable or specialization constant of the module */
    BL_OPAQUE,  /* (guard, operands...); imm: a recipe for a SPIR-V instruction kept whole */
    BL_PART,    /* (opaque); imm: which scalar of its result */
    BL_INPUT,   /* the same, for an interpolated input */
    BL_COORD,   /* imm: 0 or 1, for the x or y of gl_FragCoord */
    BL_TABLE,   /* (index); imm: a table of constants */
    BL_PARAM,   /* imm: a parameter of a builtin */
    BL_CALL,    /* (arguments...); imm: a helper */
    BL_LOOP,    /* see bl_loop in graph.h */
    BL_LOOP_VAR,
    BL_LOOP_OUT, /* (loop); imm: which result */
    BL_DDX,      /* imm: a bl_derivative */
    BL_DDY,
    BL_ANY,    /* (condition): whether it holds in any lane of the subgroup */
    BL_BRANCH, /* (condition): itself. See bl_branch_on in build.h */
    BL_SELECT,

    /* clang-format off */
    BL_ADD, BL_SUB, BL_MUL, BL_DIV, BL_NEG, BL_MIX,
    BL_DOT, /* (a0, a1, ..., b0, b1, ...): kept whole, since hashes depend on its rounding */
    BL_ABS, BL_MIN, BL_MAX, BL_SMOOTHSTEP,
    BL_SQRT, BL_RSQRT, BL_POW, BL_EXP, BL_EXP2, BL_LOG, BL_LOG2, BL_TANH,
    BL_SIN, BL_COS, BL_TAN, BL_ASIN, BL_ACOS, BL_ATAN, BL_ATAN2,
    BL_FLOOR, BL_TRUNC, BL_ROUND, BL_FRACT, BL_MOD, BL_SIGN,
    BL_LT, BL_LE, BL_EQ,

    BL_AND, BL_OR, BL_NOT,

    BL_IADD, BL_ISUB, BL_IMUL, BL_SDIV, BL_UDIV, BL_SMOD, BL_SREM, BL_UMOD,
    BL_IAND, BL_IOR, BL_IXOR, BL_SHL, BL_SHR, BL_SAR, BL_IEQ, BL_SLT, BL_ULT,
    BL_F2S, BL_F2U, BL_S2F, BL_U2F, BL_TO_BITS, BL_FROM_BITS,

    /* clang-format on */
    BL_OP_COUNT
} bl_op;

typedef enum bl_derivative { BL_ANY_DERIVATIVE, BL_FINE, BL_COARSE } bl_derivative;

enum {
    BL_COMMUTES = 1,
    BL_EXTENDED = 2, /* `spirv` is an instruction of GLSL.std.450 */
    BL_JUMPS = 4,    /* discontinuous in a float operand */
    BL_PARTIAL = 8,  /* finite operands can give NaN or infinity */
    BL_UNSIGNED = 16 /* SPIR-V wants an unsigned result type */
};

typedef struct bl_op_info {
    const char *name;
    uint8_t arity;        /* 0 for what is not plain arithmetic */
    uint8_t operand_type; /* a bl_type */
    uint8_t type;
    uint8_t flags;
    uint16_t spirv;
    uint8_t cost; /* on a GPU, in multiply-adds */
} bl_op_info;

const bl_op_info *bl_op_about(bl_op op);

/* The arithmetic operation that is this SPIR-V instruction on each component, or BL_CONST. */
bl_op bl_op_from_spirv(uint32_t code, bool extended);

#endif
