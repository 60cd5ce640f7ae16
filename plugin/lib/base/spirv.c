#include "base/spirv.h"

#include "pass.h"

#include <stdlib.h>
#include <string.h>

enum { VERSION_1_4 = 0x10400 };

static size_t text_words(const char *text) {
    return strlen(text) / sizeof(uint32_t) + 1;
}

void bl_spirv_add(bl_buffer *out, SpvOp opcode, const uint32_t *operands, size_t count,
                  const char *text) {
    size_t length = 1 + count + (text ? text_words(text) : 0);
    uint32_t first = (uint32_t)length << SpvWordCountShift | opcode;
    bl_buffer_add(out, &first, sizeof first);
    bl_buffer_add(out, operands, count * sizeof(uint32_t));
    if (!text) return;
    bl_buffer_add_text(out, text);
    bl_buffer_add(out, &(uint32_t){0}, sizeof(uint32_t) - strlen(text) % sizeof(uint32_t));
}

void bl_spirv_copy(bl_buffer *out, const uint32_t *instruction) {
    bl_buffer_add(out, instruction, bl_length_of(instruction) * sizeof(uint32_t));
}

bl_buffer bl_spirv_header(const bl_buffer *module) {
    bl_buffer out = {0};
    bl_buffer_add(&out, module->data, BL_HEADER_WORDS * sizeof(uint32_t));
    return out;
}

void bl_spirv_replace(bl_buffer *module, bl_buffer *edited) {
    if (edited->failed)
        module->failed = true;
    else
        bl_buffer_take(module, edited);
    bl_buffer_free(edited);
}

/* ---- Loading ---- */

static uint32_t swapped(uint32_t word) {
    return word << 24 | (word & 0xFF00) << 8 | (word >> 8 & 0xFF00) | word >> 24;
}

bool bl_spirv_has_magic(const void *bytes, size_t size) {
    uint32_t first = 0;
    if (size >= sizeof first) memcpy(&first, bytes, sizeof first);
    return first == SpvMagicNumber || swapped(first) == SpvMagicNumber;
}

void bl_spirv_load(const void *bytes, size_t size, bl_buffer *module) {
    bl_buffer_add(module, bytes, size);
    uint32_t *words = bl_words_of(module);
    size_t count = BL_COUNT(module, uint32_t);
    if (!count || swapped(words[0]) != SpvMagicNumber) return;
    for (size_t i = 0; i < count; i++) words[i] = swapped(words[i]);
}

bool bl_spirv_is_framed(const bl_buffer *module) {
    const uint32_t *words = bl_words_of(module);
    size_t count = BL_COUNT(module, uint32_t), at = BL_HEADER_WORDS;
    if (module->size % sizeof(uint32_t) || count < at || words[0] != SpvMagicNumber) return false;
    while (at < count && bl_length_of(words + at)) at += bl_length_of(words + at);
    return at == count;
}

/* ---- Questions ---- */

const uint32_t *bl_spirv_find(const bl_buffer *module, SpvOp opcode) {
    BL_EACH_INSTRUCTION (at, module)
        if (bl_opcode_of(at) == opcode) return at;
    return NULL;
}

bool bl_spirv_has_fragment_stage(const bl_buffer *module) {
    BL_EACH_INSTRUCTION (at, module)
        if (bl_opcode_of(at) == SpvOpEntryPoint && bl_length_of(at) > 1 &&
            at[1] == SpvExecutionModelFragment)
            return true;
    return false;
}

static bool is_mark(const uint32_t *at) {
    return bl_opcode_of(at) == SpvOpSourceExtension &&
           strcmp((const char *)(at + 1), BL_FILTERED_MARK) == 0;
}

bool bl_spirv_has_doubles(const bl_buffer *module) {
    BL_EACH_INSTRUCTION (at, module)
        if (bl_opcode_of(at) == SpvOpTypeFloat && at[2] > 32) return true;
    return false;
}

bool bl_spirv_is_marked(const bl_buffer *module) {
    BL_EACH_INSTRUCTION (at, module)
        if (is_mark(at)) return true;
    return false;
}

bool bl_spirv_lists_resources(const bl_buffer *module) {
    return bl_words_of(module)[BL_WORD_VERSION] >= VERSION_1_4;
}

size_t bl_spirv_interface_start(const uint32_t *entry) {
    return 3 + text_words((const char *)(entry + 3));
}

/* One sweep over the functions, given the sizes found so far. Returns whether any grew. */
static bool sum_calls(const bl_buffer *module, size_t *sizes, size_t *largest) {
    enum { SATURATED = 1 << 30 };
    bool grew = false;
    size_t size = 0;
    uint32_t function = 0;
    BL_EACH_INSTRUCTION (at, module) {
        SpvOp opcode = bl_opcode_of(at);
        if (opcode == SpvOpFunction) function = at[2], size = 0;
        if (opcode != SpvOpLine) size += 1 + (opcode == SpvOpFunctionCall ? sizes[at[3]] : 0);
        if (size > SATURATED) size = SATURATED;
        if (opcode != SpvOpFunctionEnd) continue;
        grew |= size > sizes[function];
        sizes[function] = size;
        if (size > *largest) *largest = size;
    }
    return grew;
}

/* Each sweep settles at least one more level of calls. Those that never settle are recursive. */
size_t bl_spirv_inlined_size(const bl_buffer *module) {
    enum { MAX_SWEEPS = 256 };
    size_t *sizes = calloc(bl_words_of(module)[BL_WORD_BOUND], sizeof *sizes), largest = 0;
    int sweeps = 0;
    while (sizes && sweeps < MAX_SWEEPS && sum_calls(module, sizes, &largest)) sweeps++;
    bool settled = sizes && sweeps < MAX_SWEEPS;
    free(sizes);
    return settled ? largest : SIZE_MAX;
}

/* ---- Debug information ---- */

static bool precedes_mark(SpvOp opcode) {
    return opcode == SpvOpCapability || opcode == SpvOpExtension || opcode == SpvOpExtInstImport ||
           opcode == SpvOpMemoryModel || opcode == SpvOpEntryPoint ||
           opcode == SpvOpExecutionMode || opcode == SpvOpExecutionModeId ||
           opcode == SpvOpString || opcode == SpvOpSource || opcode == SpvOpSourceContinued ||
           opcode == SpvOpSourceExtension;
}

void bl_spirv_mark(bl_buffer *module) {
    if (bl_spirv_is_marked(module)) return;
    bl_buffer out = bl_spirv_header(module);
    bool placed = false;
    BL_EACH_INSTRUCTION (at, module) {
        if (!placed && !precedes_mark(bl_opcode_of(at))) {
            bl_spirv_add(&out, SpvOpSourceExtension, NULL, 0, BL_FILTERED_MARK);
            placed = true;
        }
        bl_spirv_copy(&out, at);
    }
    bl_spirv_replace(module, &out);
}

/* A string that an extended instruction reads, such as a printf format, is not debug information.
 */
static bool is_operand(const bl_buffer *module, uint32_t string) {
    BL_EACH_INSTRUCTION (at, module) {
        if (bl_opcode_of(at) != SpvOpExtInst) continue;
        for (uint32_t i = 5; i < bl_length_of(at); i++)
            if (at[i] == string) return true;
    }
    return false;
}

static bool survives_stripping(const bl_buffer *module, const uint32_t *at, bool names_too) {
    switch (bl_opcode_of(at)) {
    case SpvOpLine:
    case SpvOpNoLine:
    case SpvOpSource:
    case SpvOpSourceContinued:
    case SpvOpModuleProcessed: return false;
    case SpvOpString: return is_operand(module, at[1]);
    case SpvOpName:
    case SpvOpMemberName:
    case SpvOpSourceExtension: return !names_too || is_mark(at);
    default: return true;
    }
}

void bl_spirv_strip(bl_buffer *module, bool names_too) {
    bl_buffer out = bl_spirv_header(module);
    bool said_language = names_too;
    BL_EACH_INSTRUCTION (at, module) {
        if (survives_stripping(module, at, names_too)) bl_spirv_copy(&out, at);
        if (bl_opcode_of(at) != SpvOpSource || said_language) continue;
        BL_ADD_INSTRUCTION(&out, SpvOpSource, at[1], at[2]);
        said_language = true;
    }
    bl_spirv_replace(module, &out);
}

/* ---- Resources ---- */

static bool is_resource(const uint32_t *at) {
    return bl_opcode_of(at) == SpvOpVariable &&
           (at[3] == SpvStorageClassUniformConstant || at[3] == SpvStorageClassUniform ||
            at[3] == SpvStorageClassPushConstant || at[3] == SpvStorageClassStorageBuffer ||
            at[3] == SpvStorageClassAtomicCounter);
}

static bool lists(const bl_buffer *ids, uint32_t id) {
    for (size_t i = 0; i < BL_COUNT(ids, uint32_t); i++)
        if (bl_words_of(ids)[i] == id) return true;
    return false;
}

static void add_entry_point(bl_buffer *out, const uint32_t *entry, const bl_buffer *resources,
                            bool pin) {
    bl_buffer operands = {0};
    size_t interface = bl_spirv_interface_start(entry);
    for (size_t i = 1; i < bl_length_of(entry); i++)
        if (i < interface || !lists(resources, entry[i]))
            bl_buffer_add(&operands, entry + i, sizeof *entry);
    if (pin && operands.size + resources->size < 0xFFFF * sizeof *entry)
        bl_buffer_add_all(&operands, resources);
    bl_spirv_add(out, SpvOpEntryPoint, operands.data, BL_COUNT(&operands, uint32_t), NULL);
    out->failed |= operands.failed;
    bl_buffer_free(&operands);
}

static void list_resources(bl_buffer *module, bool pin) {
    if (bl_spirv_lists_resources(module)) return;
    bl_buffer out = bl_spirv_header(module), resources = {0};
    BL_EACH_INSTRUCTION (at, module)
        if (is_resource(at)) bl_buffer_add(&resources, at + 2, sizeof *at);
    BL_EACH_INSTRUCTION (at, module) {
        if (bl_opcode_of(at) == SpvOpEntryPoint)
            add_entry_point(&out, at, &resources, pin);
        else
            bl_spirv_copy(&out, at);
    }
    bl_buffer_free(&resources);
    bl_spirv_replace(module, &out);
}

void bl_spirv_pin_resources(bl_buffer *module) {
    list_resources(module, true);
}

void bl_spirv_unpin_resources(bl_buffer *module) {
    list_resources(module, false);
}
