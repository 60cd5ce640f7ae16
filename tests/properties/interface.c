#include "interface.h"

#include "support/memory.h"

#include <spirv_cross_c.h>
#include <string.h>

static void describe_members(spvc_compiler compiler, spvc_type_id id, wb_strings *lines) {
    spvc_type block = spvc_compiler_get_type_handle(compiler, id);
    for (unsigned i = 0; i < spvc_type_get_num_member_types(block); i++)
        wb_strings_add(lines, "member %s.%s at %u", spvc_compiler_get_name(compiler, id),
                       spvc_compiler_get_member_name(compiler, id, i),
                       spvc_compiler_get_member_decoration(compiler, id, i, SpvDecorationOffset));
}

static void describe_kind(spvc_compiler compiler, spvc_resources all, spvc_resource_type kind,
                          wb_strings *lines) {
    const spvc_reflected_resource *list;
    size_t count = 0;
    spvc_resources_get_resource_list_for_type(all, kind, &list, &count);
    for (size_t i = 0; i < count; i++) {
        spvc_type type = spvc_compiler_get_type_handle(compiler, list[i].type_id);
        SpvId id = list[i].id;
        wb_strings_add(lines, "kind %d %s: type %d x %u, location %u, set %u, binding %u", kind,
                       list[i].name, spvc_type_get_basetype(type), spvc_type_get_vector_size(type),
                       spvc_compiler_get_decoration(compiler, id, SpvDecorationLocation),
                       spvc_compiler_get_decoration(compiler, id, SpvDecorationDescriptorSet),
                       spvc_compiler_get_decoration(compiler, id, SpvDecorationBinding));
        describe_members(compiler, list[i].base_type_id, lines);
    }
}

static int compare_lines(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

char *describe_interface(const wb_bytes *spirv) {
    spvc_context context = NULL;
    spvc_parsed_ir module;
    spvc_compiler compiler;
    spvc_resources all;
    wb_strings lines = {0};
    if (!spvc_context_create(&context) &&
        !spvc_context_parse_spirv(context, spirv->data, spirv->size / 4, &module) &&
        !spvc_context_create_compiler(context, SPVC_BACKEND_NONE, module,
                                      SPVC_CAPTURE_MODE_TAKE_OWNERSHIP, &compiler) &&
        !spvc_compiler_create_shader_resources(compiler, &all))
        for (spvc_resource_type kind = SPVC_RESOURCE_TYPE_UNIFORM_BUFFER;
             kind <= SPVC_RESOURCE_TYPE_SEPARATE_SAMPLERS; kind++)
            describe_kind(compiler, all, kind, &lines);
    spvc_context_destroy(context);
    if (lines.count) qsort(lines.items, lines.count, sizeof *lines.items, compare_lines);
    char *text = wb_strings_join(&lines, "\n");
    wb_strings_free(&lines);
    return text;
}
