#include "measure/module.h"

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
