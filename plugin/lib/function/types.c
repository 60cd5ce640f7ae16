#include "function/types.h"

#include <string.h>

/* The first spelling of each kind in each language is the one that is written. */
static const struct {
    const char *scalar, *glsl_vector;
    bl_scalar_kind scalars;
} spellings[] = {
    {"float", "vec", BL_FLOATS},   {"int", "ivec", BL_INTEGERS}, {"uint", "uvec", BL_UNSIGNED},
    {"bool", "bvec", BL_BOOLEANS}, {"half", "mat", BL_FLOATS},   {"min16float", "mat", BL_FLOATS},
};

static unsigned size_of(char digit) {
    return digit >= '1' && digit <= '4' ? (unsigned)(digit - '0') : 0;
}

/* In both languages, a matrix's first digit counts what a subscript picks from. */
static bl_shape sized(bl_scalar_kind scalars, bl_token type, const char *stem) {
    if (!bl_token_starts(type, stem)) return (bl_shape){0};
    const char *digits = type.text + strlen(stem);
    size_t length = type.length - strlen(stem);
    unsigned first = length ? size_of(*digits) : 0;
    if (first && length == 1) return (bl_shape){scalars, first, strcmp(stem, "mat") ? 0 : first};
    if (first && length == 3 && digits[1] == 'x' && size_of(digits[2]))
        return (bl_shape){scalars, size_of(digits[2]), first};
    return (bl_shape){0};
}

bl_shape bl_shape_of(const bl_unit *unit, bl_token type) {
    for (size_t i = 0; i < BL_LENGTH(spellings); i++) {
        if (bl_token_is(type, spellings[i].scalar)) return (bl_shape){spellings[i].scalars, 1, 0};
        bl_shape shape = sized(spellings[i].scalars, type,
                               unit->is_hlsl ? spellings[i].scalar : spellings[i].glsl_vector);
        if (shape.scalars) return shape;
    }
    return (bl_shape){0};
}

const char *bl_type_name(bl_unit *unit, bl_scalar_kind scalars, unsigned size) {
    size_t i = scalars - BL_FLOATS;
    if (size == 1) return spellings[i].scalar;
    return bl_unit_format(unit, "%s%u",
                          unit->is_hlsl ? spellings[i].scalar : spellings[i].glsl_vector, size);
}

bool bl_is_opaque(const bl_unit *unit, bl_token type) {
    static const char *const stems[] = {"sampler", "isampler", "usampler",
                                        "texture", "Texture",  "Sampler"};
    for (size_t i = 0; i < BL_LENGTH(stems); i++)
        if (bl_token_starts(type, stems[i])) return !bl_find_struct(&unit->items, type);
    return false;
}
