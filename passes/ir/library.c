#include "ir/library.h"

#include "ir/lift.h"

#include <string.h>

static const uint32_t WORDS[] = {
#include "library.inc"
};

/* A builtin that has been lifted. Its results are consecutive helpers of the graph. */
typedef struct entry {
    const char *name;
    bl_refs params;
    uint32_t first_helper, result_count;
    bl_refs cone;
    const char **param_names;
} entry;

struct bl_library {
    const bl_module *module;
    BL_LIST(entry) entries;
};

/* glslang names a function "name(" and then its parameter types. */
static uint32_t find_function(const bl_module *m, const char *name) {
    size_t length = strlen(name);
    for (const bl_instruction *in = m->code.at; in < m->code.at + m->first_function; in++) {
        const char *text = in->op == SpvOpName ? bl_literal_text(m, in, 2) : "";
        if (!strncmp(text, name, length) && text[length] == '(') return in->words[1];
    }
    bl_fail(m->arena, BL_FAIL_UNSUPPORTED, "the builtin library has no '%s'", name);
}

static const char *helper_name(bl_arena *arena, const char *name, uint32_t index, uint32_t count) {
    const char *suffix = strstr(name, "_moments");
    if (count == 1) return name;
    if (!suffix || count != 2) return bl_format(arena, "%s_%c", name, "xyzw"[index]);
    return bl_format(arena, "%.*s_%s%s", (int)(suffix - name), name, index ? "variance" : "mean",
                     suffix + strlen("_moments"));
}

/* One for each scalar that the function takes. */
static const char **parameter_names(const bl_module *m, uint32_t function) {
    BL_LIST(const char *) names = {0};
    for (const bl_instruction *in = bl_definition(m, function); in->op != SpvOpLabel; in++) {
        if (in->op != SpvOpFunctionParameter) continue;
        const char *name = bl_name_of(m, in->result, BL_NO_MEMBER);
        bool by_pointer = bl_definition(m, in->type)->op == SpvOpTypePointer;
        uint32_t count = bl_scalar_count(m, by_pointer ? bl_pointee(m, in->type) : in->type);
        for (uint32_t i = 0; i < count; i++)
            BL_PUSH(m->arena, names,
                    count > 1 ? bl_format(m->arena, "%s_%c", name, "xyzw"[i % 4]) : name);
    }
    return names.at;
}

static void add_helper(bl_graph *g, const entry *e, uint32_t lane, bl_ref result) {
    bl_refs params = e->params;
    bl_helper helper = {.name = helper_name(g->arena, e->name, lane, e->result_count),
                        .result = result,
                        .builtin = e->name,
                        .lane = lane,
                        .result_count = e->result_count};
    helper.param_names = BL_NEW(g->arena, const char *, params.count);
    bl_refs cone = bl_cone(g, &result, 1, NULL, NULL);
    for (uint32_t p = 0; p < params.count; p++) {
        helper.param_names[helper.params.count] = e->param_names[p];
        for (uint32_t i = 0; i < cone.count; i++)
            if (cone.at[i] == params.at[p]) BL_PUSH(g->arena, helper.params, params.at[p]);
    }
    BL_PUSH(g->arena, g->helpers, helper);
}

static const entry *find_entry(bl_graph *g, const char *name) {
    if (!g->library) {
        g->library = BL_NEW(g->arena, struct bl_library, 1);
        g->library->module = bl_module_read(g->arena, WORDS, sizeof WORDS / sizeof *WORDS);
    }
    struct bl_library *library = g->library;
    for (uint32_t i = 0; i < library->entries.count; i++)
        if (!strcmp(library->entries.at[i].name, name)) return &library->entries.at[i];
    entry e = {.name = bl_format(g->arena, "%s", name), .first_helper = g->helpers.count};
    uint32_t function = find_function(library->module, name);
    bl_refs results = bl_lift_function(g, library->module, function, &e.params);
    e.param_names = parameter_names(library->module, function);
    e.result_count = results.count < BL_MAX_RESULTS ? results.count : BL_MAX_RESULTS;
    e.cone = bl_cone(g, results.at, e.result_count, NULL, NULL);
    for (uint32_t i = 0; i < e.result_count; i++) add_helper(g, &e, i, results.at[i]);
    BL_PUSH(g->arena, library->entries, e);
    return &library->entries.at[library->entries.count - 1];
}

/* A formula or a test that fits on the line that uses it needs no function. */
static bool is_short(bl_graph *g, const bl_helper *helper) {
    enum { SHORT_FORMULA = 4, SHORT_TEST = 12 };
    bl_refs cone = bl_cone(g, &helper->result, 1, NULL, NULL);
    uint32_t operations = 0;
    for (uint32_t i = 0; i < cone.count; i++) operations += bl_at(g, cone.at[i])->count > 0;
    return operations <= (bl_at(g, helper->result)->type == BL_BOOL ? SHORT_TEST : SHORT_FORMULA);
}

static bl_ref call(bl_graph *g, uint32_t index, const bl_map *map) {
    const bl_helper *helper = &g->helpers.at[index];
    bl_ref inlined = bl_mapped(map, helper->result);
    bl_refs args = {0};
    for (uint32_t i = 0; i < helper->params.count; i++) {
        BL_PUSH(g->arena, args, bl_mapped(map, helper->params.at[i]));
        if (args.at[i] == inlined) return inlined;
    }
    if (bl_at(g, inlined)->op == BL_CONST || is_short(g, helper)) return inlined;
    return bl_intern(g, BL_CALL, bl_at(g, inlined)->type, index, args.at, args.count);
}

/* An argument goes by its parameter's name, unless that is a mere letter, as in `x` or `a_y`. */
static void name_argument(bl_graph *g, const char *parameter, bl_ref argument) {
    if (!strncmp(parameter, "variance", strlen("variance"))) parameter = "footprint";
    if (strcspn(parameter, "_") > 1) bl_named(g, parameter, argument);
}

bl_results bl_builtin_results(bl_graph *g, const char *name, const bl_ref *args, uint32_t count) {
    const entry *e = find_entry(g, name);
    if (count != e->params.count)
        bl_fail(g->arena, BL_FAIL_UNSUPPORTED, "'%s' takes %u scalars", name, e->params.count);
    bl_map map = {0};
    for (uint32_t i = 0; i < count; i++) bl_map_set(g->arena, &map, e->params.at[i], args[i]);
    bl_copy_cone(g, e->cone, &map);
    bl_results results = {{0}};
    for (uint32_t i = 0; i < e->result_count; i++) {
        uint32_t helper = e->first_helper + i;
        results.at[i] =
            g->keep_helpers ? call(g, helper, &map) : bl_mapped(&map, g->helpers.at[helper].result);
        bl_named(g, g->helpers.at[helper].name + strlen("bl_"), results.at[i]);
    }
    for (uint32_t i = 0; i < count; i++) name_argument(g, e->param_names[i], args[i]);
    return results;
}
