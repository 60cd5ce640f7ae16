#include "ir/module.h"

/* In C this header defines a global, which would clash with a user's copy of it. */
#define kDefaultMaxIdBound bl_default_max_id_bound
#include <spirv-tools/libspirv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { HEADER_WORDS = 5, MAX_BOUND = 1 << 22, MAX_TYPE_DEPTH = 255 };

/* The parser's callback must return, so all its memory is set aside beforehand. */
typedef struct reader {
    bl_module *module;
    const uint32_t *words;
    bool *is_id;
    size_t at;
    uint32_t file, line;
} reader;

static spv_result_t read_instruction(void *user, const spv_parsed_instruction_t *parsed) {
    reader *r = user;
    bl_module *m = r->module;
    if (m->code.count == m->code.capacity) return SPV_ERROR_INVALID_BINARY;
    for (uint16_t i = 0; i < parsed->num_operands; i++) {
        spv_operand_type_t kind = parsed->operands[i].type;
        r->is_id[r->at + parsed->operands[i].offset] = kind == SPV_OPERAND_TYPE_ID ||
                                                       kind == SPV_OPERAND_TYPE_SCOPE_ID ||
                                                       kind == SPV_OPERAND_TYPE_MEMORY_SEMANTICS_ID;
    }
    if (parsed->opcode == SpvOpLine) r->file = parsed->words[1], r->line = parsed->words[2];
    if (parsed->opcode == SpvOpFunctionEnd) r->file = r->line = 0;
    m->code.at[m->code.count++] = (bl_instruction){.words = r->words + r->at,
                                                   .is_id = r->is_id + r->at,
                                                   .op = parsed->opcode,
                                                   .count = parsed->num_words,
                                                   .type = parsed->type_id,
                                                   .result = parsed->result_id,
                                                   .file = r->file,
                                                   .line = r->line};
    r->at += parsed->num_words;
    return SPV_SUCCESS;
}

static size_t count_instructions(const bl_module *m, const uint32_t *words, size_t count) {
    size_t instructions = 0;
    for (size_t at = HEADER_WORDS; at < count; instructions++) {
        size_t length = words[at] >> 16;
        if (!length || length > count - at) bl_malformed(m, "an instruction is cut short");
        at += length;
    }
    return instructions;
}

static void parse(bl_module *m, const uint32_t *words, size_t count) {
    size_t instructions = count_instructions(m, words, count);
    BL_RESERVE(m->arena, m->code, instructions);
    reader r = {m, words, BL_NEW(m->arena, bool, count), HEADER_WORDS, 0, 0};
    spv_context context = spvContextCreate(SPV_ENV_UNIVERSAL_1_6);
    spv_diagnostic diagnostic = NULL;
    spv_result_t result =
        spvBinaryParse(context, &r, words, count, NULL, read_instruction, &diagnostic);
    char reason[256];
    snprintf(reason, sizeof reason, "%s", diagnostic ? diagnostic->error : "it does not parse");
    spvDiagnosticDestroy(diagnostic);
    spvContextDestroy(context);
    if (result != SPV_SUCCESS) bl_malformed(m, reason);
}

static bool is_note(uint32_t op) {
    return op == SpvOpName || op == SpvOpMemberName || op == SpvOpDecorate ||
           op == SpvOpMemberDecorate;
}

/* Children are declared before their parent, so no type can contain itself. */
static void measure_type(bl_module *m, const bl_instruction *type, bl_map *depths) {
    uint64_t size = 0;
    uint32_t depth = 0, children = bl_child_count(m, type->result);
    bool is_struct = type->op == SpvOpTypeStruct;
    for (uint32_t i = 0; i < (is_struct ? children : children != 0); i++) {
        uint32_t child = bl_child_type(m, type->result, i);
        if (!bl_map_get(depths, child) && bl_definition(m, child)->op != SpvOpTypePointer)
            bl_malformed(m, "a type is used before it is declared");
        if (bl_map_get(depths, child) > depth) depth = bl_map_get(depths, child);
        size += (uint64_t)bl_scalar_count(m, child) * (is_struct ? 1 : children);
    }
    if (depth >= MAX_TYPE_DEPTH) bl_malformed(m, "types nest too deeply");
    bl_map_set(m->arena, depths, type->result, depth + 1);
    bl_map_set(m->arena, &m->sizes, type->result,
               size > BL_MAX_SCALARS ? BL_MAX_SCALARS : (uint32_t)size);
}

static bool is_composite(uint32_t op) {
    return op == SpvOpTypeVector || op == SpvOpTypeMatrix || op == SpvOpTypeArray ||
           op == SpvOpTypeRuntimeArray || op == SpvOpTypeStruct;
}

static void index_module(bl_module *m) {
    m->first_function = m->code.count;
    for (uint32_t i = m->code.count; i-- > 0;) {
        bl_instruction *instruction = &m->code.at[i];
        if (instruction->result >= m->header[3]) bl_malformed(m, "an id exceeds the bound");
        if (instruction->result) bl_map_set(m->arena, &m->definitions, instruction->result, i + 1);
        if (instruction->op == SpvOpFunction) m->first_function = i;
        if (!is_note(instruction->op)) continue;
        uint32_t target = bl_word(m, instruction, 1);
        if (target >= m->header[3]) bl_malformed(m, "an id exceeds the bound");
        instruction->next_note = bl_map_get(&m->notes, target);
        bl_map_set(m->arena, &m->notes, target, i + 1);
    }
    bl_map depths = {0};
    for (uint32_t i = 0; i < m->code.count; i++) {
        const bl_instruction *instruction = &m->code.at[i];
        if (instruction->result && bl_definition(m, instruction->result) != instruction)
            bl_malformed(m, "an id is defined twice");
        if (is_composite(instruction->op))
            measure_type(m, instruction, &depths);
        else if (instruction->result && !instruction->type && i < m->first_function)
            bl_map_set(m->arena, &depths, instruction->result, 1);
    }
}

bl_module *bl_module_read(bl_arena *arena, const uint32_t *words, size_t count) {
    bl_module *m = BL_NEW(arena, bl_module, 1);
    m->arena = arena;
    m->header = words;
    if (count < HEADER_WORDS || words[0] != SpvMagicNumber) bl_malformed(m, "it has no header");
    if (words[3] > MAX_BOUND) bl_malformed(m, "its id bound is too large");
    parse(m, words, count);
    index_module(m);
    return m;
}

void bl_malformed(const bl_module *m, const char *what) {
    bl_fail(m->arena, BL_FAIL_INVALID, "malformed SPIR-V: %s", what);
}

uint32_t bl_word(const bl_module *m, const bl_instruction *instruction, uint32_t index) {
    if (index >= instruction->count) bl_malformed(m, "an operand is missing");
    return instruction->words[index];
}

const char *bl_literal_text(const bl_module *m, const bl_instruction *instruction, uint32_t index) {
    bl_word(m, instruction, index);
    const char *text = (const char *)(instruction->words + index);
    if (!memchr(text, 0, (instruction->count - index) * sizeof(uint32_t)))
        bl_malformed(m, "a string has no end");
    return text;
}

const bl_instruction *bl_definition(const bl_module *m, uint32_t id) {
    uint32_t index = id < m->header[3] ? bl_map_get(&m->definitions, id) : 0;
    if (!index) bl_malformed(m, "an id is never defined");
    return &m->code.at[index - 1];
}

const bl_instruction *bl_fragment_entry_point(const bl_module *m, uint32_t number) {
    bl_map seen = {0};
    for (const bl_instruction *in = m->code.at; in < m->code.at + m->first_function; in++) {
        if (in->op != SpvOpEntryPoint || bl_word(m, in, 1) != SpvExecutionModelFragment) continue;
        uint32_t function = bl_definition(m, bl_word(m, in, 2))->result;
        if (!bl_map_get(&seen, function) && !number--) return in;
        bl_map_set(m->arena, &seen, function, 1);
    }
    return NULL;
}

bool bl_lists_variable(const bl_instruction *entry_point, uint32_t variable) {
    for (uint32_t i = 3; i < entry_point->count; i++)
        if (entry_point->is_id[i] && entry_point->words[i] == variable) return true;
    return false;
}

const char *bl_name_of(const bl_module *m, uint32_t id, int member) {
    for (uint32_t at = bl_map_get(&m->notes, id); at; at = m->code.at[at - 1].next_note) {
        const bl_instruction *note = &m->code.at[at - 1];
        if (note->op == SpvOpName && member == BL_NO_MEMBER) return bl_literal_text(m, note, 2);
        if (note->op == SpvOpMemberName && bl_word(m, note, 2) == (uint32_t)member)
            return bl_literal_text(m, note, 3);
    }
    return NULL;
}

const bl_instruction *bl_decoration(const bl_module *m, uint32_t id, SpvDecoration which) {
    for (uint32_t at = bl_map_get(&m->notes, id); at; at = m->code.at[at - 1].next_note) {
        const bl_instruction *note = &m->code.at[at - 1];
        if (note->op == SpvOpDecorate && bl_word(m, note, 2) == (uint32_t)which) return note;
    }
    return NULL;
}

bool bl_is_source_name(const char *name) {
    return name && *name && strcmp(name, "param") != 0 && strcmp(name, "indexable") != 0 &&
           !strpbrk(name, ".@");
}

const char *bl_set_of(const bl_module *m, const bl_instruction *in) {
    return in->op == SpvOpExtInst ? bl_literal_text(m, bl_definition(m, bl_word(m, in, 3)), 2) : "";
}

bool bl_is_glsl_instruction(const bl_module *m, const bl_instruction *in) {
    return !strcmp(bl_set_of(m, in), "GLSL.std.450");
}

static uint32_t element_of(const bl_module *m, const bl_instruction *variable) {
    const bl_instruction *type = bl_definition(m, bl_pointee(m, variable->type));
    while (type->op == SpvOpTypeArray || type->op == SpvOpTypeRuntimeArray)
        type = bl_definition(m, bl_word(m, type, 2));
    return type->result;
}

bool bl_is_qualified(const bl_module *m, const bl_instruction *variable, SpvDecoration which) {
    uint32_t block = element_of(m, variable);
    for (uint32_t at = bl_map_get(&m->notes, block); at; at = m->code.at[at - 1].next_note) {
        const bl_instruction *note = &m->code.at[at - 1];
        if (note->op == SpvOpMemberDecorate && bl_word(m, note, 3) == (uint32_t)which) return true;
    }
    return bl_decoration(m, variable->result, which) || bl_decoration(m, block, which);
}

bool bl_is_resource(const bl_module *m, uint32_t type) {
    uint32_t op = bl_definition(m, type)->op;
    return op == SpvOpTypeImage || op == SpvOpTypeSampler || op == SpvOpTypeSampledImage;
}

bool bl_is_descriptor_array(const bl_module *m, const bl_instruction *variable) {
    uint32_t element = element_of(m, variable), storage = bl_word(m, variable, 3);
    return element != bl_pointee(m, variable->type) &&
           (storage == SpvStorageClassUniform || storage == SpvStorageClassStorageBuffer ||
            bl_is_resource(m, element));
}

uint32_t bl_scalar_count(const bl_module *m, uint32_t type) {
    return is_composite(bl_definition(m, type)->op) ? bl_map_get(&m->sizes, type) : 1;
}

uint32_t bl_child_count(const bl_module *m, uint32_t type) {
    const bl_instruction *t = bl_definition(m, type);
    switch (t->op) {
    case SpvOpTypeVector:
    case SpvOpTypeMatrix: return bl_word(m, t, 3);
    case SpvOpTypeStruct: return t->count - 2;
    case SpvOpTypeRuntimeArray: return BL_MAX_SCALARS;
    case SpvOpTypeArray: {
        const bl_instruction *length = bl_definition(m, bl_word(m, t, 3));
        return length->op == SpvOpConstant ? bl_word(m, length, 3) : BL_MAX_SCALARS;
    }
    default: return 0;
    }
}

uint32_t bl_child_type(const bl_module *m, uint32_t type, uint32_t index) {
    const bl_instruction *t = bl_definition(m, type);
    if (!is_composite(t->op) || (t->op == SpvOpTypeStruct && index >= t->count - 2))
        bl_malformed(m, "an index leads nowhere");
    return bl_word(m, t, t->op == SpvOpTypeStruct ? 2 + index : 2);
}

uint32_t bl_child_offset(const bl_module *m, uint32_t type, uint32_t index) {
    if (index >= bl_child_count(m, type)) bl_malformed(m, "an index is out of range");
    if (bl_definition(m, type)->op != SpvOpTypeStruct)
        return index * bl_scalar_count(m, bl_child_type(m, type, 0));
    uint32_t offset = 0;
    for (uint32_t i = 0; i < index; i++) offset += bl_scalar_count(m, bl_child_type(m, type, i));
    return offset;
}

uint32_t bl_scalar_type(const bl_module *m, uint32_t type, uint32_t scalar) {
    while (bl_child_count(m, type)) {
        bool is_struct = bl_definition(m, type)->op == SpvOpTypeStruct;
        uint32_t index = 0, size = bl_scalar_count(m, bl_child_type(m, type, 0));
        for (; is_struct && scalar >= size;
             size = bl_scalar_count(m, bl_child_type(m, type, index)))
            scalar -= size, index++;
        if (!is_struct && size) scalar %= size;
        type = bl_child_type(m, type, index);
    }
    return type;
}

uint32_t bl_pointee(const bl_module *m, uint32_t pointer_type) {
    const bl_instruction *t = bl_definition(m, pointer_type);
    if (t->op != SpvOpTypePointer) bl_malformed(m, "a value is used as a pointer");
    return bl_word(m, t, 3);
}

const bl_instruction *bl_root_of(const bl_module *m, uint32_t id) {
    const bl_instruction *in = bl_definition(m, id);
    for (int depth = 0; depth < 64; depth++) {
        if (in->op != SpvOpAccessChain && in->op != SpvOpInBoundsAccessChain &&
            in->op != SpvOpCopyObject)
            break;
        in = bl_definition(m, bl_word(m, in, 3));
    }
    return in;
}
