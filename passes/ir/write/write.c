/* The new functions, and the module around them. All of the old module is carried over as it is,
 * so its interface stays the same. */
#include "ir/write/writer.h"

static void write_discard(bl_writer *w, bl_ref condition) {
    if (bl_equals(w->g, condition, 0)) return;
    uint32_t test = bl_id_of(w, condition), kill = w->bound++, after = w->bound++;
    bl_put(w, &w->code, SpvOpSelectionMerge, BL_WORDS(after, 0));
    bl_put(w, &w->code, SpvOpBranchConditional, BL_WORDS(test, kill, after));
    bl_put_label(w, kill);
    bl_put(w, &w->code, SpvOpKill, NULL, 0);
    bl_put_label(w, after);
}

static void write_colours(bl_writer *w, const bl_shader *shader) {
    for (uint32_t i = 0; i < shader->outputs.count; i++) {
        const bl_output *output = &shader->outputs.at[i];
        const bl_ref *scalars = shader->colours.at + output->first;
        uint32_t value = bl_pack(w, output->type, &scalars);
        bl_put(w, &w->code, SpvOpStore, BL_WORDS(output->variable, value));
    }
}

/* A function's variables stand at the start of its first block, which `start` is the end of. */
static void end_function(bl_writer *w, uint32_t start) {
    bl_emit_words(w->arena, &w->locals, w->code.at + start, w->code.count - start);
    w->code.count = start;
    bl_emit_words(w->arena, &w->code, w->locals.at, w->locals.count);
    w->locals.count = 0;
    bl_put(w, &w->code, SpvOpFunctionEnd, NULL, 0);
}

/* The colours come first, while the whole quad is still running and nothing else has been stored.
 * Storing them at once keeps SPIRV-Cross from moving their derivatives past a discard. */
static void write_entry(bl_writer *w, const bl_shader *shader, const bl_instruction *old,
                        uint32_t body) {
    bl_put(w, &w->code, SpvOpFunction, BL_WORDS(old->type, old->result, 0, bl_word(w->m, old, 4)));
    bl_put_label(w, w->bound++);
    uint32_t start = w->code.count;
    bl_place_nodes(w, shader->colours.at, shader->colours.count + 1);
    write_colours(w, shader);
    if (shader->keeps_body)
        bl_put_value(w, SpvOpFunctionCall, old->type, &body, 1);
    else
        write_discard(w, shader->discarded);
    if (shader->keeps_body && w->keeps_stores) write_colours(w, shader);
    bl_put(w, &w->code, SpvOpReturn, NULL, 0);
    end_function(w, start);
}

static uint32_t width_of_helper(const bl_writer *w, uint32_t index) {
    return bl_map_get(&w->layout.is_joint, index) ? w->g->helpers.at[index].result_count : 1;
}

static void write_helper(bl_writer *w, uint32_t index) {
    const bl_helper *helper = &w->g->helpers.at[index];
    bl_words types = {0};
    uint32_t width = width_of_helper(w, index);
    uint32_t type = bl_plain_type(bl_at(w->g, helper->result)->type, width, 1);
    BL_PUSH(w->arena, types, bl_recipe_type_id(w, type));
    for (uint32_t i = 0; i < helper->params.count; i++)
        BL_PUSH(w->arena, types, bl_type_id(w, bl_at(w->g, helper->params.at[i])->type));
    uint32_t id = bl_map_get(&w->functions, index);
    uint32_t signature = bl_declare(w, SpvOpTypeFunction, 0, types.at, types.count);
    bl_put_text(w, &w->names, SpvOpName, id, width > 1 ? helper->builtin : helper->name);
    bl_put(w, &w->code, SpvOpFunction, BL_WORDS(types.at[0], id, 0, signature));
    bl_forget_since(w, 0);
    w->is_in_helper = true;
    for (uint32_t i = 0; i < helper->params.count; i++) {
        uint32_t parameter = bl_put_value(w, SpvOpFunctionParameter, types.at[i + 1], NULL, 0);
        bl_set_id(w, helper->params.at[i], parameter);
        bl_put_text(w, &w->names, SpvOpName, parameter, bl_free_name(w, helper->param_names[i]));
    }
    bl_put_label(w, w->bound++);
    uint32_t start = w->code.count;
    const bl_ref *body = w->bodies[index];
    bl_place_nodes(w, body, width);
    uint32_t result = bl_pack(w, type, &body);
    bl_put(w, &w->code, SpvOpReturnValue, &result, 1);
    end_function(w, start);
}

static void copy_entry_point(bl_writer *w, bl_words *out, const bl_instruction *in) {
    bl_words words = {0};
    bl_map added = {0};
    bl_emit_words(w->arena, &words, in->words + 1, in->count - 1);
    for (uint32_t i = 0; i < w->interface.count; i++) {
        uint32_t variable = w->interface.at[i];
        if (!bl_lists_variable(in, variable) && !bl_map_get(&added, variable))
            BL_PUSH(w->arena, words, variable);
        bl_map_set(w->arena, &added, variable, 1);
    }
    bl_put(w, out, SpvOpEntryPoint, words.at, words.count);
}

enum { VERSION_WITH_VOTES = 0x10300 };
enum { CAPABILITIES, IMPORTS, SOURCES, NAMES, DECORATIONS, GLOBALS, SECTIONS };

/* The last of our sections that must be finished before this instruction. */
static int sections_before(uint32_t op) {
    switch (op) {
    case SpvOpCapability:
    case SpvOpExtension: return CAPABILITIES;
    case SpvOpExtInstImport:
    case SpvOpMemoryModel:
    case SpvOpEntryPoint:
    case SpvOpExecutionMode:
    case SpvOpExecutionModeId:
    case SpvOpString:
    case SpvOpSource:
    case SpvOpSourceContinued:
    case SpvOpSourceExtension: return IMPORTS;
    case SpvOpName:
    case SpvOpMemberName:
    case SpvOpModuleProcessed: return NAMES;
    case SpvOpFunction: return GLOBALS;
    default: return DECORATIONS;
    }
}

/* The old code need not work out its colours, unless it reads them or another entry point may
 * share it. Where it still does, ours go over them. */
static bool keeps_stores(const bl_shader *shader) {
    const bl_module *m = shader->module;
    for (const bl_instruction *in = m->code.at; in < m->code.at + m->first_function; in++)
        if (in->op == SpvOpEntryPoint && in != shader->entry_point) return true;
    return shader->reads_outputs;
}

static bool is_dead_store(const bl_writer *w, const bl_shader *shader, const bl_instruction *in) {
    if (in->op != SpvOpStore || w->keeps_stores) return false;
    uint32_t variable = bl_root_of(shader->module, in->words[1])->result;
    for (uint32_t i = 0; i < shader->outputs.count; i++)
        if (shader->outputs.at[i].variable == variable) return true;
    return false;
}

static bl_words assemble(bl_writer *w, const bl_shader *shader, const bl_instruction *old,
                         uint32_t body, const char *mark) {
    bl_words out = {0}, added[SECTIONS] = {w->capabilities, w->imports,     {0},
                                           w->names,        w->decorations, w->globals};
    if (mark) bl_put_text(w, &added[SOURCES], SpvOpSourceExtension, 0, mark);
    bl_emit_words(w->arena, &out, w->m->header, 5);
    if (w->has_votes && out.at[1] < VERSION_WITH_VOTES) out.at[1] = VERSION_WITH_VOTES;
    out.at[3] = w->bound;
    int done = 0;
    for (const bl_instruction *in = w->m->code.at; in < w->m->code.at + w->m->code.count; in++) {
        for (; done <= sections_before(in->op); done++)
            bl_emit_words(w->arena, &out, added[done].at, added[done].count);
        if (in->op == SpvOpEntryPoint && bl_word(w->m, in, 2) == old->result)
            copy_entry_point(w, &out, in);
        else if (!is_dead_store(w, shader, in))
            bl_emit_words(w->arena, &out, in->words, in->count);
        if (in == old) out.at[out.count - in->count + 2] = body;
    }
    bl_emit_words(w->arena, &out, w->code.at, w->code.count);
    return out;
}

static void prepare_helper(bl_writer *w, uint32_t index) {
    if (w->bodies[index]) return;
    bl_refs results = {0};
    for (uint32_t i = 0; i < width_of_helper(w, index); i++)
        BL_PUSH(w->arena, results, w->g->helpers.at[index + i].result);
    w->bodies[index] = bl_prepare(w->g, results, NULL, &w->layout).at;
}

/* The shader on the prepared graph. The condition of its discard follows its colours. */
static bl_shader prepared(bl_writer *w, const bl_shader *given) {
    bl_shader shader = *given;
    bl_graph *g = shader.g;
    bl_refs roots = shader.colours;
    roots.capacity = roots.count;
    BL_PUSH(g->arena, roots, shader.keeps_body ? bl_bool(g, false) : shader.discarded);
    shader.colours = bl_prepare(g, roots, given, &w->layout);
    bl_refs cone = g->helpers.count
                       ? bl_cone(g, shader.colours.at, shader.colours.count, NULL, NULL)
                       : (bl_refs){0};
    w->bodies = BL_NEW(g->arena, bl_ref *, g->helpers.count);
    for (uint32_t i = 0; i < cone.count; i++) {
        const bl_recipe *recipe = bl_recipe_of(g, cone.at[i]);
        if (bl_at(g, cone.at[i])->op == BL_CALL) prepare_helper(w, bl_at(g, cone.at[i])->imm);
        if (recipe && recipe->opcode == BL_JOINT_CALL) prepare_helper(w, recipe->operands[0].word);
    }
    shader.discarded = shader.colours.at[--shader.colours.count];
    if (!g->target.source) return shader;
    shader.module = bl_module_read(g->arena, g->target.source, g->target.source_words);
    shader.entry_point = bl_fragment_entry_point(shader.module, 0);
    return shader;
}

bl_words bl_write_shader(const bl_shader *given, const char *mark) {
    bl_graph *g = given->g;
    bl_writer w = {.g = g, .arena = g->arena, .bound = given->module->header[3]};
    const bl_shader ready = prepared(&w, given), *shader = &ready;
    w.m = shader->module;
    /* The source may end in an unused declaration, whose id the optimizer has given up. */
    if (w.bound < w.m->header[3]) w.bound = w.m->header[3];
    for (int holds = 0; holds < 2; holds++) w.truth[holds] = bl_bool(g, holds);
    w.ids = BL_NEW(g->arena, uint32_t, g->nodes.count);
    w.lanes = BL_NEW(g->arena, bl_lane, g->nodes.count);
    w.held_in = BL_NEW(g->arena, uint32_t, g->nodes.count);
    w.is_open = BL_NEW(g->arena, bool, g->nodes.count);
    w.readers = BL_NEW(g->arena, uint32_t, g->nodes.count);
    bl_refs cone = bl_cone(g, shader->colours.at, shader->colours.count + 1, NULL, NULL);
    for (uint32_t at = 0; at < cone.count; at++)
        for (uint32_t i = 0; i < bl_at(g, cone.at[at])->count; i++)
            w.readers[bl_at(g, cone.at[at])->args[i]]++;
    w.keeps_stores = keeps_stores(shader);
    bl_index_declarations(&w);
    const bl_instruction *old = bl_definition(w.m, shader->entry_point->words[2]);
    uint32_t body = w.bound++;
    bl_put_text(&w, &w.names, SpvOpName, body, "bl_side_effects");
    write_entry(&w, shader, old, body);
    for (uint32_t i = 0; i < w.helpers.count; i++) write_helper(&w, w.helpers.at[i]);
    bl_words module = assemble(&w, shader, old, body, mark);
    return g->target.source ? bl_pass_by_value(g->arena, module) : module;
}
