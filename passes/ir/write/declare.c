/* Instructions as words, and the types, constants and variables that the new code needs. */
#include "ir/write/writer.h"

#include <string.h>

void bl_put(bl_writer *w, bl_words *to, uint32_t op, const uint32_t *words, size_t count) {
    bl_emit_op(w->arena, to, op, words, count);
}

void bl_put_text(bl_writer *w, bl_words *to, uint32_t op, uint32_t id, const char *text) {
    bl_emit_text(w->arena, to, op, id, text);
}

static void put_result(bl_writer *w, bl_words *to, uint32_t op, uint32_t type, uint32_t id,
                       const uint32_t *words, size_t count) {
    BL_PUSH(w->arena, *to, (uint32_t)(count + 2 + (type != 0)) << 16 | op);
    if (type) BL_PUSH(w->arena, *to, type);
    BL_PUSH(w->arena, *to, id);
    for (size_t i = 0; i < count; i++) BL_PUSH(w->arena, *to, words[i]);
}

uint32_t bl_put_value(bl_writer *w, uint32_t op, uint32_t type, const uint32_t *words,
                      size_t count) {
    put_result(w, &w->code, op, type, w->bound, words, count);
    return w->bound++;
}

void bl_put_label(bl_writer *w, uint32_t label) {
    bl_put(w, &w->code, SpvOpLabel, &label, 1);
}

static bool is_type(uint32_t op) {
    return op >= SpvOpTypeVoid && op <= SpvOpTypeFunction;
}

/* Finds an equal declaration, or the free key under which to file this one. */
static const uint32_t *look_up(const bl_writer *w, const uint32_t *words, uint32_t *key) {
    uint32_t count = words[0] >> 16, result = is_type(words[0] & 0xFFFF) ? 1 : 2;
    uint64_t hash = 0;
    for (uint32_t i = 0; i < count; i++) hash = bl_hash(hash, i == result ? 0 : words[i]);
    for (*key = (uint32_t)(hash >> 34); bl_map_get(&w->declared, *key); ++*key) {
        const uint32_t *old = w->declarations.at[bl_map_get(&w->declared, *key) - 1];
        uint32_t i = 0;
        while (i < count && (i == result || old[i] == words[i])) i++;
        if (i == count) return old;
    }
    return NULL;
}

static const uint32_t *file_declaration(bl_writer *w, const uint32_t *words) {
    uint32_t key;
    const uint32_t *old = look_up(w, words, &key);
    if (old) return old;
    BL_PUSH(w->arena, w->declarations, words);
    bl_map_set(w->arena, &w->declared, key, w->declarations.count);
    return words;
}

/* An array of the module may carry a stride, which ours must not. */
void bl_index_declarations(bl_writer *w) {
    for (const bl_instruction *in = w->m->code.at; in < w->m->code.at + w->m->first_function;
         in++) {
        if ((is_type(in->op) && in->op != SpvOpTypeArray) ||
            (in->op >= SpvOpConstantTrue && in->op <= SpvOpConstantNull))
            file_declaration(w, in->words);
        if (in->op == SpvOpExtInstImport && !strcmp(bl_literal_text(w->m, in, 2), "GLSL.std.450"))
            w->glsl = in->result;
        if (in->op == SpvOpDecorate && in->count > 3 && in->words[2] == SpvDecorationBuiltIn &&
            in->words[3] == SpvBuiltInFragCoord)
            w->coord = in->words[1];
    }
}

uint32_t bl_declare(bl_writer *w, uint32_t op, uint32_t type, const uint32_t *words, size_t count) {
    uint32_t start = w->globals.count, key;
    put_result(w, &w->globals, op, type, w->bound, words, count);
    const uint32_t *old = look_up(w, w->globals.at + start, &key);
    if (old) {
        w->globals.count = start;
        return old[type ? 2 : 1];
    }
    file_declaration(w, w->globals.at + start); /* a list's old storage outlives its growth */
    return w->bound++;
}

uint32_t bl_type_id(bl_writer *w, bl_type type) {
    if (type == BL_BOOL) return bl_declare(w, SpvOpTypeBool, 0, NULL, 0);
    if (type == BL_INT) return bl_declare(w, SpvOpTypeInt, 0, BL_WORDS(32, 1));
    return bl_declare(w, SpvOpTypeFloat, 0, BL_WORDS(32));
}

uint32_t bl_children_of(const bl_writer *w, uint32_t type) {
    if (type < BL_PLAIN_TYPES) return bl_child_count(w->m, type);
    uint32_t rows = type & 15, columns = type >> 4 & 15;
    return type == BL_AS_IT_IS ? 0 : columns > 1 ? columns : rows > 1 ? rows : 0;
}

uint32_t bl_child_of(const bl_writer *w, uint32_t type, uint32_t index) {
    if (type < BL_PLAIN_TYPES) return bl_child_type(w->m, type, index);
    return bl_plain_type((bl_type)(type >> 8 & 15), (type >> 4 & 15) > 1 ? type & 15 : 1, 1);
}

uint32_t bl_recipe_type_id(bl_writer *w, uint32_t type) {
    if (type < BL_PLAIN_TYPES) return type;
    uint32_t count = bl_children_of(w, type);
    if (!count) return bl_type_id(w, (bl_type)(type >> 8 & 15));
    uint32_t child = bl_recipe_type_id(w, bl_child_of(w, type, 0));
    return bl_declare(w, (type >> 4 & 15) > 1 ? SpvOpTypeMatrix : SpvOpTypeVector, 0,
                      BL_WORDS(child, count));
}

void bl_require(bl_writer *w, SpvCapability capability) {
    for (uint32_t i = 1; i < w->capabilities.count; i += 2)
        if (w->capabilities.at[i] == (uint32_t)capability) return;
    for (const bl_instruction *in = w->m->code.at; in->op == SpvOpCapability; in++)
        if (in->words[1] == (uint32_t)capability) return;
    bl_put(w, &w->capabilities, SpvOpCapability, BL_WORDS(capability));
}

uint32_t bl_constant_id(bl_writer *w, bl_type type, uint32_t bits) {
    uint32_t type_id = bl_type_id(w, type);
    if (type != BL_BOOL) return bl_declare(w, SpvOpConstant, type_id, &bits, 1);
    return bl_declare(w, bits ? SpvOpConstantTrue : SpvOpConstantFalse, type_id, NULL, 0);
}

uint32_t bl_local(bl_writer *w, uint32_t type) {
    uint32_t pointee = bl_recipe_type_id(w, type);
    uint32_t pointer =
        bl_declare(w, SpvOpTypePointer, 0, BL_WORDS(SpvStorageClassFunction, pointee));
    put_result(w, &w->locals, SpvOpVariable, pointer, w->bound, BL_WORDS(SpvStorageClassFunction));
    return w->bound++;
}

uint32_t bl_glsl_id(bl_writer *w) {
    if (!w->glsl) {
        w->glsl = w->bound++;
        bl_put_text(w, &w->imports, SpvOpExtInstImport, w->glsl, "GLSL.std.450");
    }
    return w->glsl;
}

static uint32_t add_variable(bl_writer *w, uint32_t storage, uint32_t type, uint32_t initializer,
                             const char *name) {
    uint32_t pointer = bl_declare(w, SpvOpTypePointer, 0, BL_WORDS(storage, type)), id = w->bound++;
    put_result(w, &w->globals, SpvOpVariable, pointer, id, (uint32_t[]){storage, initializer},
               initializer ? 2 : 1);
    bl_put_text(w, &w->names, SpvOpName, id, name);
    return id;
}

uint32_t bl_coord_id(bl_writer *w) {
    if (!w->coord) {
        uint32_t scalar = bl_type_id(w, BL_FLOAT);
        uint32_t type = bl_declare(w, SpvOpTypeVector, 0, BL_WORDS(scalar, 4));
        w->coord = add_variable(w, SpvStorageClassInput, type, 0, "gl_FragCoord");
        bl_put(w, &w->decorations, SpvOpDecorate,
               BL_WORDS(w->coord, SpvDecorationBuiltIn, SpvBuiltInFragCoord));
    }
    BL_PUSH(w->arena, w->interface, w->coord);
    return w->coord;
}

uint32_t bl_table_id(bl_writer *w, uint32_t index) {
    if (bl_map_get(&w->variables, index)) return bl_map_get(&w->variables, index);
    const bl_table *table = &w->g->tables.at[index];
    uint32_t *values = BL_NEW(w->arena, uint32_t, table->count);
    for (uint32_t i = 0; i < table->count; i++) values[i] = bl_id_of(w, table->values[i]);
    uint32_t element = bl_type_id(w, bl_at(w->g, table->values[0])->type);
    uint32_t length = bl_constant_id(w, BL_INT, table->count);
    uint32_t type = bl_declare(w, SpvOpTypeArray, 0, BL_WORDS(element, length));
    uint32_t constant = bl_declare(w, SpvOpConstantComposite, type, values, table->count);
    uint32_t id = add_variable(w, SpvStorageClassPrivate, type, constant, "bl_table");
    if (w->m->header[1] >= 0x10400) BL_PUSH(w->arena, w->interface, id);
    bl_map_set(w->arena, &w->variables, index, id);
    return id;
}
