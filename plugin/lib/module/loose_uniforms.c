/* A type in a block needs offsets and strides, which a type used elsewhere must not have, and it
 * cannot be bool. So each uniform's type gets a twin that is laid out, and each load from a uniform
 * becomes loads of the twin's scalars, vectors and matrices, put together in the original type. */
#include "module/loose_uniforms.h"

#include "base/bounds.h"
#include "base/spirv.h"
#include "module/interface.h"

#include <stdlib.h>
#include <string.h>

typedef struct twin {
    uint32_t type;
    uint64_t size, alignment;
    uint32_t matrix_stride; /* 0 unless it is a matrix or an array of them */
} twin;

/* What is known about each of the original module's ids. */
typedef struct fact {
    twin twin;
    uint32_t member; /* for a loose uniform, its place in the block plus one */
    bool dropped;    /* a loose uniform, or a pointer into one */
} fact;

typedef struct packing {
    bl_job *job;
    const bl_buffer *module;
    bl_index index;
    fact *facts;
    uint32_t bound, block, unsigned_types[5];
    bl_buffer names, decorations, globals, code;
    bl_buffer path; /* the indices from the block to what is being loaded */
    const char *fault;
} packing;

static const uint32_t *definition(const packing *g, uint32_t id) {
    return g->index.definitions[id];
}

static uint64_t round_up(uint64_t size, uint64_t alignment) {
    return (size + alignment - 1) / alignment * alignment;
}

/* ---- Types ---- */

/* uint, or a vector of them. SPIR-V allows only one declaration of each. */
static uint32_t unsigned_type(packing *g, uint32_t count) {
    if (g->unsigned_types[count]) return g->unsigned_types[count];
    uint32_t operands[2] = {32, 0};
    if (count > 1) operands[0] = unsigned_type(g, 1), operands[1] = count;
    SpvOp opcode = count > 1 ? SpvOpTypeVector : SpvOpTypeInt;
    BL_EACH_INSTRUCTION (at, g->module)
        if (bl_opcode_of(at) == opcode && at[2] == operands[0] && at[3] == operands[1])
            return g->unsigned_types[count] = at[1];
    BL_ADD_INSTRUCTION(&g->globals, opcode, g->bound, operands[0], operands[1]);
    return g->unsigned_types[count] = g->bound++;
}

static uint32_t constant(packing *g, uint32_t value) {
    uint32_t type = unsigned_type(g, 1);
    BL_ADD_INSTRUCTION(&g->globals, SpvOpConstant, type, g->bound, value);
    return g->bound++;
}

static uint32_t pointer_to(packing *g, uint32_t type) {
    BL_ADD_INSTRUCTION(&g->globals, SpvOpTypePointer, g->bound, SpvStorageClassUniform, type);
    return g->bound++;
}

static twin twin_of(packing *g, uint32_t type);

static twin lay_out_vector(packing *g, const uint32_t *type) {
    twin part = twin_of(g, type[2]);
    uint32_t count = type[3];
    return (twin){part.type == type[2] ? type[1] : unsigned_type(g, count), part.size * count,
                  part.size * (count == 2 ? 2 : 4), 0};
}

static twin lay_out_matrix(packing *g, const uint32_t *type) {
    uint64_t stride = round_up(twin_of(g, type[2]).alignment, 16);
    return (twin){type[1], stride * type[3], stride, (uint32_t)stride};
}

static twin lay_out_array(packing *g, const uint32_t *type) {
    twin element = twin_of(g, type[2]);
    const uint32_t *length = definition(g, type[3]);
    if (bl_opcode_of(length) != SpvOpConstant)
        g->fault = "an array's length is not a plain constant";
    if (g->fault) return element;
    uint64_t alignment = round_up(element.alignment, 16),
             stride = round_up(element.size, alignment);
    BL_ADD_INSTRUCTION(&g->globals, SpvOpTypeArray, g->bound, element.type, type[3]);
    BL_ADD_INSTRUCTION(&g->decorations, SpvOpDecorate, g->bound, SpvDecorationArrayStride,
                       (uint32_t)stride);
    return (twin){g->bound++, stride * length[3], alignment, element.matrix_stride};
}

/* `words` holds the struct's id and the members placed so far. */
static void place_member(packing *g, twin *whole, bl_buffer *words, uint32_t type,
                         const char *name) {
    twin member = twin_of(g, type);
    uint32_t at[] = {whole->type, (uint32_t)BL_COUNT(words, uint32_t) - 1};
    uint64_t offset = round_up(whole->size, member.alignment);
    bl_spirv_add(&g->names, SpvOpMemberName, at, 2, name);
    BL_ADD_INSTRUCTION(&g->decorations, SpvOpMemberDecorate, at[0], at[1], SpvDecorationOffset,
                       (uint32_t)offset);
    if (member.matrix_stride) {
        BL_ADD_INSTRUCTION(&g->decorations, SpvOpMemberDecorate, at[0], at[1],
                           SpvDecorationColMajor);
        BL_ADD_INSTRUCTION(&g->decorations, SpvOpMemberDecorate, at[0], at[1],
                           SpvDecorationMatrixStride, member.matrix_stride);
    }
    bl_buffer_add(words, &member.type, sizeof member.type);
    whole->size = offset + member.size;
    if (member.alignment > whole->alignment) whole->alignment = member.alignment;
}

static twin begin_struct(packing *g, bl_buffer *words, const char *name) {
    twin whole = {.type = g->bound++, .alignment = 16};
    bl_buffer_add(words, &whole.type, sizeof whole.type);
    bl_spirv_add(&g->names, SpvOpName, &whole.type, 1, name);
    return whole;
}

static twin end_struct(packing *g, twin whole, bl_buffer *words) {
    bl_spirv_add(&g->globals, SpvOpTypeStruct, words->data, BL_COUNT(words, uint32_t), NULL);
    bl_job_release(g->job, words);
    whole.size = round_up(whole.size, whole.alignment);
    return whole;
}

static const char *member_name(const packing *g, uint32_t type, uint32_t member) {
    BL_EACH_INSTRUCTION (at, g->module)
        if (bl_opcode_of(at) == SpvOpMemberName && at[1] == type && at[2] == member)
            return (const char *)(at + 3);
    return "";
}

static twin lay_out_struct(packing *g, const uint32_t *type) {
    bl_buffer words = {0};
    twin whole = begin_struct(g, &words, bl_index_name(&g->index, type[1]));
    for (uint32_t i = 2; i < bl_length_of(type); i++)
        place_member(g, &whole, &words, type[i], member_name(g, type[1], i - 2));
    return end_struct(g, whole, &words);
}

static twin lay_out(packing *g, const uint32_t *type) {
    switch (bl_opcode_of(type)) {
    case SpvOpTypeBool: return (twin){unsigned_type(g, 1), 4, 4, 0};
    case SpvOpTypeInt:
    case SpvOpTypeFloat: return (twin){type[1], type[2] / 8, type[2] / 8, 0};
    case SpvOpTypeVector: return lay_out_vector(g, type);
    case SpvOpTypeMatrix: return lay_out_matrix(g, type);
    case SpvOpTypeArray: return lay_out_array(g, type);
    case SpvOpTypeStruct: return lay_out_struct(g, type);
    default: g->fault = "a struct holds a sampler or an image"; return (twin){type[1], 4, 4, 0};
    }
}

static void check_size(packing *g, twin laid_out) {
    _Static_assert(BL_MAX_LOOSE_UNIFORM_KIB == 64, "the message below names the limit");
    if (laid_out.size > (uint64_t)BL_MAX_LOOSE_UNIFORM_KIB << 10)
        g->fault = "they are over the size limit of 64 KiB";
}

static twin twin_of(packing *g, uint32_t type) {
    if (!g->facts[type].twin.type) g->facts[type].twin = lay_out(g, definition(g, type));
    check_size(g, g->facts[type].twin);
    return g->facts[type].twin;
}

static void declare_block(packing *g, const bl_buffer *variables) {
    bl_buffer words = {0};
    twin whole = begin_struct(g, &words, BL_LOOSE_UNIFORM_BLOCK);
    for (uint32_t i = 0; i < BL_COUNT(variables, bl_variable); i++) {
        const bl_variable *v = &BL_ITEMS(variables, bl_variable)[i];
        if (v->role != BL_ROLE_LOOSE_UNIFORM) continue;
        g->facts[v->id] = (fact){.member = (uint32_t)BL_COUNT(&words, uint32_t), .dropped = true};
        place_member(g, &whole, &words, v->type, v->name);
        if (bl_length_of(definition(g, v->id)) > 4)
            bl_warning(
                &g->job->result->log, g->job->options, g->job->name, 0,
                "'%s' : only OpenGL gives a uniform its initial value; here the host must set it",
                v->name);
    }
    check_size(g, end_struct(g, whole, &words));
    uint32_t pointer = pointer_to(g, whole.type);
    g->block = g->bound++;
    BL_ADD_INSTRUCTION(&g->globals, SpvOpVariable, pointer, g->block, SpvStorageClassUniform);
    BL_ADD_INSTRUCTION(&g->decorations, SpvOpDecorate, whole.type, SpvDecorationBlock);
    bl_spirv_add(&g->names, SpvOpName, &g->block, 1, "");
}

/* ---- Loads ---- */

static void push_index(packing *g, uint32_t id) {
    bl_buffer_add(&g->path, &id, sizeof id);
}

static void follow_pointer(packing *g, uint32_t pointer) {
    if (g->facts[pointer].member) {
        push_index(g, constant(g, g->facts[pointer].member - 1));
        return;
    }
    const uint32_t *chain = definition(g, pointer);
    follow_pointer(g, chain[3]);
    for (uint32_t i = 4; i < bl_length_of(chain); i++) push_index(g, chain[i]);
}

static void load_leaf(packing *g, uint32_t type, uint32_t result) {
    uint32_t stored = twin_of(g, type).type, pointer_type = pointer_to(g, stored),
             pointer = g->bound++;
    bl_buffer operands = {0};
    bl_buffer_add(&operands, (uint32_t[]){pointer_type, pointer, g->block}, 3 * sizeof(uint32_t));
    bl_buffer_add_all(&operands, &g->path);
    bl_spirv_add(&g->code, SpvOpAccessChain, operands.data, BL_COUNT(&operands, uint32_t), NULL);
    bl_job_release(g->job, &operands);
    uint32_t value = stored == type ? result : g->bound++;
    BL_ADD_INSTRUCTION(&g->code, SpvOpLoad, stored, value, pointer);
    if (stored == type) return;
    uint32_t zero = g->bound++;
    BL_ADD_INSTRUCTION(&g->globals, SpvOpConstantNull, stored, zero);
    BL_ADD_INSTRUCTION(&g->code, SpvOpINotEqual, type, result, value, zero);
}

static void load(packing *g, uint32_t type, uint32_t result) {
    const uint32_t *declared = definition(g, type);
    bool is_array = bl_opcode_of(declared) == SpvOpTypeArray;
    if (!is_array && bl_opcode_of(declared) != SpvOpTypeStruct) {
        load_leaf(g, type, result);
        return;
    }
    bl_buffer operands = {0};
    bl_buffer_add(&operands, (uint32_t[]){type, result}, 2 * sizeof(uint32_t));
    size_t depth = g->path.size;
    uint32_t count = is_array ? definition(g, declared[3])[3] : bl_length_of(declared) - 2;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t part = g->bound++;
        push_index(g, constant(g, i));
        load(g, declared[is_array ? 2 : 2 + i], part);
        bl_buffer_truncate(&g->path, depth);
        bl_buffer_add(&operands, &part, sizeof part);
    }
    bl_spirv_add(&g->code, SpvOpCompositeConstruct, operands.data, BL_COUNT(&operands, uint32_t),
                 NULL);
    bl_job_release(g->job, &operands);
}

static void rewrite_functions(packing *g) {
    bool in_functions = false;
    BL_EACH_INSTRUCTION (at, g->module) {
        SpvOp opcode = bl_opcode_of(at);
        in_functions |= opcode == SpvOpFunction;
        if (opcode == SpvOpAccessChain && g->facts[at[3]].dropped) {
            g->facts[at[2]].dropped = true;
        } else if (opcode == SpvOpLoad && g->facts[at[3]].dropped) {
            bl_buffer_truncate(&g->path, 0);
            follow_pointer(g, at[3]);
            load(g, at[1], at[2]);
        } else if (in_functions) {
            bl_spirv_copy(&g->code, at);
        }
    }
}

/* ---- The module ---- */

static void add_entry_point(packing *g, const uint32_t *entry, bl_buffer *out) {
    bl_buffer operands = {0};
    size_t interface = bl_spirv_interface_start(entry);
    for (size_t i = 1; i < bl_length_of(entry); i++)
        if (i < interface || !g->facts[entry[i]].dropped)
            bl_buffer_add(&operands, entry + i, sizeof *entry);
    if (bl_spirv_lists_resources(g->module)) bl_buffer_add(&operands, &g->block, sizeof g->block);
    bl_spirv_add(out, SpvOpEntryPoint, operands.data, BL_COUNT(&operands, uint32_t), NULL);
    bl_job_release(g->job, &operands);
}

static bool is_dropped(const packing *g, const uint32_t *at) {
    SpvOp opcode = bl_opcode_of(at);
    if (opcode == SpvOpName || opcode == SpvOpDecorate) return g->facts[at[1]].dropped;
    return opcode == SpvOpVariable && g->facts[at[2]].dropped;
}

/* glslang names main first of all, and declares void first among the types. */
static bl_buffer assemble(packing *g) {
    bl_buffer out = bl_spirv_header(g->module);
    const uint32_t *first_name = bl_spirv_find(g->module, SpvOpName),
                   *first_type = bl_spirv_find(g->module, SpvOpTypeVoid);
    BL_EACH_INSTRUCTION (at, g->module) {
        if (bl_opcode_of(at) == SpvOpFunction) break;
        if (at == first_name) bl_buffer_add_all(&out, &g->names);
        if (at == first_type) bl_buffer_add_all(&out, &g->decorations);
        if (bl_opcode_of(at) == SpvOpEntryPoint)
            add_entry_point(g, at, &out);
        else if (!is_dropped(g, at))
            bl_spirv_copy(&out, at);
    }
    bl_buffer_add_all(&out, &g->globals);
    bl_buffer_add_all(&out, &g->code);
    if (!out.failed) bl_words_of(&out)[BL_WORD_BOUND] = g->bound;
    return out;
}

static bool any_is_loose(const bl_buffer *variables) {
    for (size_t i = 0; i < BL_COUNT(variables, bl_variable); i++)
        if (BL_ITEMS(variables, bl_variable)[i].role == BL_ROLE_LOOSE_UNIFORM) return true;
    return false;
}

bool bl_pack_loose_uniforms(bl_job *job, bl_buffer *module) {
    packing g = {.job = job,
                 .module = module,
                 .index = bl_index_of(module),
                 .bound = bl_words_of(module)[BL_WORD_BOUND]};
    bl_buffer variables = bl_variables_of(module, &g.index, &job->dialect.outline);
    g.facts = calloc(g.bound, sizeof(fact));
    job->out_of_memory |= !g.facts || variables.failed;
    if (g.facts && any_is_loose(&variables)) declare_block(&g, &variables);
    if (g.block && !g.fault && !job->out_of_memory) {
        rewrite_functions(&g);
        bl_buffer packed = assemble(&g);
        bl_spirv_replace(module, &packed);
    }
    bl_buffer *parts[] = {&variables, &g.names, &g.decorations, &g.globals, &g.code, &g.path};
    for (size_t i = 0; i < BL_LENGTH(parts); i++) bl_job_release(job, parts[i]);
    bl_index_free(&g.index);
    free(g.facts);
    if (g.fault)
        return bl_error(&job->result->log, job->name, 0,
                        "the loose uniforms cannot go in a block: %s", g.fault);
    return !job->out_of_memory && !module->failed;
}
