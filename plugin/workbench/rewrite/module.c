#include "rewrite/module.h"

#include <spirv-tools/libspirv.h> /* defines a global in C, so no other file may include it */
#include <string.h>

wb_module wb_module_open(const wb_bytes *spirv) {
    const uint32_t *words = spirv->data;
    return (wb_module){.words = words, .end = words + spirv->size / 4, .bound = words[3]};
}

void wb_module_close(wb_module *module) {
    wb_bytes_free(&module->imports);
    wb_bytes_free(&module->decorations);
    wb_bytes_free(&module->globals);
    wb_bytes_free(&module->code);
}

typedef struct parser {
    void (*visit)(void *user, const wb_parsed *parsed);
    void *user;
    uint32_t *ids;
} parser;

static spv_result_t visit_instruction(void *user, const spv_parsed_instruction_t *instruction) {
    const parser *p = user;
    wb_parsed parsed = {.words = instruction->words,
                        .result = instruction->result_id,
                        .type = instruction->type_id,
                        .ids = p->ids,
                        .is_glsl = instruction->ext_inst_type == SPV_EXT_INST_TYPE_GLSL_STD_450};
    for (size_t i = 0; i < instruction->num_operands; i++)
        if (instruction->operands[i].type == SPV_OPERAND_TYPE_ID)
            p->ids[parsed.id_count++] = instruction->words[instruction->operands[i].offset];
    p->visit(p->user, &parsed);
    return SPV_SUCCESS;
}

void wb_parse(const wb_module *module, void (*visit)(void *user, const wb_parsed *parsed),
              void *user) {
    parser p = {.visit = visit, .user = user, .ids = wb_alloc(UINT16_MAX, sizeof(uint32_t))};
    spv_context context = spvContextCreate(SPV_ENV_UNIVERSAL_1_6);
    spvBinaryParse(context, &p, module->words, (size_t)(module->end - module->words), NULL,
                   visit_instruction, NULL);
    spvContextDestroy(context);
    free(p.ids);
}

static void put_parts(wb_bytes *section, SpvOp op, const uint32_t *head, size_t head_count,
                      const uint32_t *tail, size_t tail_count) {
    uint32_t first = (uint32_t)(1 + head_count + tail_count) << SpvWordCountShift | op;
    wb_bytes_append(section, &first, sizeof first);
    wb_bytes_append(section, head, head_count * sizeof *head);
    wb_bytes_append(section, tail, tail_count * sizeof *tail);
}

void wb_put(wb_bytes *section, SpvOp op, const uint32_t *operands, size_t count) {
    put_parts(section, op, NULL, 0, operands, count);
}

uint32_t wb_put_value(wb_module *module, wb_bytes *section, SpvOp op, uint32_t type,
                      const uint32_t *operands, size_t count) {
    uint32_t id = module->bound++;
    put_parts(section, op, WB_WORDS(type, id), operands, count);
    return id;
}

static uint32_t find_type(const uint32_t *at, const uint32_t *end, SpvOp op,
                          const uint32_t *operands, size_t count) {
    for (; at < end; at += wb_length(at))
        if (wb_opcode(at) == op && wb_length(at) == count + 2 &&
            memcmp(at + 2, operands, count * sizeof *at) == 0)
            return at[1];
    return 0;
}

uint32_t wb_put_type(wb_module *module, SpvOp op, const uint32_t *operands, size_t count) {
    const uint32_t *added = module->globals.data;
    uint32_t id = 0;
    if (op != SpvOpTypePointer && op != SpvOpTypeStruct) {
        id = find_type(module->words + WB_HEADER_WORDS, module->end, op, operands, count);
        if (!id && added)
            id = find_type(added, added + module->globals.size / 4, op, operands, count);
    }
    if (id) return id;
    id = module->bound++;
    put_parts(&module->globals, op, &id, 1, operands, count);
    return id;
}

const uint32_t *wb_definition(const wb_module *module, uint32_t id) {
    WB_EACH_INSTRUCTION(at, module) {
        SpvOp op = wb_opcode(at);
        bool is_type = op >= SpvOpTypeVoid && op <= SpvOpTypeFunction;
        bool is_value =
            (op >= SpvOpConstantTrue && op <= SpvOpSpecConstantOp) || op == SpvOpFunction;
        if ((is_type && at[1] == id) || (is_value && at[2] == id)) return at;
    }
    return NULL;
}

const uint32_t *wb_decoration(const wb_module *module, uint32_t id, SpvDecoration decoration) {
    WB_EACH_INSTRUCTION(at, module) {
        if (wb_opcode(at) == SpvOpDecorate && at[1] == id && at[2] == decoration) return at;
    }
    return NULL;
}

uint32_t wb_put_float(wb_module *module, float value) {
    uint32_t bits, real = wb_put_type(module, SpvOpTypeFloat, WB_WORDS(32));
    memcpy(&bits, &value, sizeof bits);
    return wb_put_value(module, &module->globals, SpvOpConstant, real, &bits, 1);
}

uint32_t wb_put_zero(wb_module *module, uint32_t type) {
    return wb_put_value(module, &module->globals, SpvOpConstantNull, type, NULL, 0);
}

void wb_put_return(wb_module *module, wb_bytes *section, const uint32_t *function) {
    bool is_void = wb_opcode(wb_definition(module, function[1])) == SpvOpTypeVoid;
    uint32_t zero = is_void ? 0 : wb_put_zero(module, function[1]);
    wb_put(section, is_void ? SpvOpReturn : SpvOpReturnValue, &zero, !is_void);
}

void wb_copy(wb_bytes *section, const uint32_t *instruction) {
    wb_bytes_append(section, instruction, wb_length(instruction) * sizeof *instruction);
}

void wb_extend(wb_bytes *section, const uint32_t *instruction, const uint32_t *operands,
               size_t count) {
    uint32_t *copy = (uint32_t *)section->data + section->size / 4 - wb_length(instruction);
    *copy += (uint32_t)count << SpvWordCountShift;
    wb_bytes_append(section, operands, count * sizeof *operands);
}

void wb_flush(wb_bytes *out, wb_bytes *section) {
    wb_bytes_append(out, section->data, section->size);
    wb_bytes_free(section);
}

wb_bytes wb_module_header(const wb_module *module) {
    const uint32_t *old = module->words, header[] = {old[0], old[1], old[2], module->bound, old[4]};
    wb_bytes out = {0};
    wb_bytes_append(&out, header, sizeof header);
    return out;
}

wb_shift_block wb_declare_shift(wb_module *module, uint32_t binding) {
    uint32_t real = wb_put_type(module, SpvOpTypeFloat, WB_WORDS(32));
    uint32_t vec4 = wb_put_type(module, SpvOpTypeVector, WB_WORDS(real, 4));
    uint32_t type = wb_put_type(module, SpvOpTypeStruct, WB_WORDS(vec4));
    uint32_t pointer =
        wb_put_type(module, SpvOpTypePointer, WB_WORDS(SpvStorageClassUniform, type));
    uint32_t variable = wb_put_value(module, &module->globals, SpvOpVariable, pointer,
                                     WB_WORDS(SpvStorageClassUniform));
    wb_bytes *decorations = &module->decorations;
    wb_put(decorations, SpvOpDecorate, WB_WORDS(type, SpvDecorationBlock));
    wb_put(decorations, SpvOpMemberDecorate, WB_WORDS(type, 0, SpvDecorationOffset, 0));
    wb_put(decorations, SpvOpDecorate, WB_WORDS(variable, SpvDecorationDescriptorSet, 0));
    wb_put(decorations, SpvOpDecorate, WB_WORDS(variable, SpvDecorationBinding, binding));
    return (wb_shift_block){.variable = variable, .type = type};
}

uint32_t wb_load_shift(wb_module *module, wb_shift_block block, wb_shift_part part) {
    uint32_t real = wb_put_type(module, SpvOpTypeFloat, WB_WORDS(32));
    uint32_t whole =
        wb_put_value(module, &module->code, SpvOpLoad, block.type, WB_WORDS(block.variable));
    return wb_put_value(module, &module->code, SpvOpCompositeExtract, real,
                        WB_WORDS(whole, 0, part));
}

bool wb_lists_all_globals(const wb_module *module) {
    return module->words[1] >= 0x10400;
}

bool wb_discards(SpvOp op) {
    return op == SpvOpKill || op == SpvOpTerminateInvocation ||
           op == SpvOpDemoteToHelperInvocationEXT;
}

bool wb_is_colour_output(const wb_module *module, const uint32_t *instruction) {
    if (wb_opcode(instruction) != SpvOpVariable || instruction[3] != SpvStorageClassOutput)
        return false;
    const uint32_t *location = wb_decoration(module, instruction[2], SpvDecorationLocation);
    const uint32_t *index = wb_decoration(module, instruction[2], SpvDecorationIndex);
    const uint32_t *component = wb_decoration(module, instruction[2], SpvDecorationComponent);
    return location && !location[3] && !(index && index[3]) && !(component && component[3]);
}
