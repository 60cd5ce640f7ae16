#include "function/harness.h"

#include "base/text.h"
#include "function/reach.h"
#include "source/includes.h"

#include <string.h>

#define ENTERED "bl_Entered"

enum { MOST_PARTS = 64, DEEPEST_STRUCT = 8 };

/* A variable, or a part of one. */
typedef struct place {
    const char *in_harness, *in_function;
    bl_token name;
    bool is_output, is_constant;
    unsigned depth;
} place;

bool bl_refuse(bl_harness *h, const char *why) {
    if (!h->refusal) h->refusal = why;
    return false;
}

/* ---- Inputs and outputs ---- */

/* No stage passes booleans on, so they travel as integers. */
static const char *carrier_of(bl_unit *unit, bl_shape shape) {
    return bl_type_name(unit, shape.scalars == BL_BOOLEANS ? BL_INTEGERS : shape.scalars,
                        shape.size);
}

static const char *converted(bl_unit *unit, bl_shape shape, const char *type, const char *value) {
    return shape.scalars == BL_BOOLEANS ? bl_unit_format(unit, "%s(%s)", type, value) : value;
}

static void add_input(bl_harness *h, bl_shape shape, place at) {
    bl_unit *u = h->unit;
    bool is_position = h->kind == BL_MAIN_IMAGE;
    bl_input input = {.supply = is_position                                    ? BL_POSITION
                                : at.is_constant || shape.scalars != BL_FLOATS ? BL_CONSTANT
                                                                               : BL_VARYING,
                      .type = carrier_of(u, shape),
                      .last_name = bl_unit_format(u, "%.*s", BL_SPELT(at.name)),
                      .size = shape.size,
                      .is_of_matrix = shape.vectors > 0};
    input.name = bl_unit_format(u, BL_INPUT_STEM "%zu_%s", BL_COUNT(&h->inputs, bl_input),
                                input.last_name + strspn(input.last_name, "_"));
    input.value = converted(u, shape, input.type, at.in_function);
    const char *given = is_position ? "gl_FragCoord.xy" : input.name;
    input.take =
        bl_unit_format(u, "%s = %s;", at.in_harness,
                       converted(u, shape, bl_type_name(u, shape.scalars, shape.size), given));
    bl_buffer_add(&h->inputs, &input, sizeof input);
}

static const char *next_output_name(bl_harness *h) {
    return bl_unit_format(h->unit, BL_OUTPUT_STEM "%zu", BL_COUNT(&h->outputs, bl_output_value));
}

/* The pass takes fewer than three numbers for data, so the last is repeated. */
static void add_output(bl_harness *h, bl_shape shape, place at) {
    bl_unit *u = h->unit;
    h->has_exact_results |= shape.scalars != BL_FLOATS;
    if (shape.scalars != BL_FLOATS) return;
    const char *x = at.in_harness;
    bl_output_value output = {
        .name = next_output_name(h), .value = x, .size = shape.size < 3 ? 3 : shape.size};
    output.type = bl_type_name(u, BL_FLOATS, output.size);
    if (shape.size == 1) output.value = bl_unit_format(u, "%s(%s, %s, %s)", output.type, x, x, x);
    if (shape.size == 2) output.value = bl_unit_format(u, "%s.xyy", x);
    output.give = bl_unit_format(u, "%s = %s%s;", at.in_function, output.name,
                                 shape.size == 1   ? ".x"
                                 : shape.size == 2 ? ".xy"
                                                   : "");
    bl_buffer_add(&h->outputs, &output, sizeof output);
}

static place part_of(bl_unit *unit, place at, const char *selector) {
    at.in_harness = bl_unit_format(unit, "%s%s", at.in_harness, selector);
    at.in_function = bl_unit_format(unit, "%s%s", at.in_function, selector);
    at.depth++;
    return at;
}

static void add_value(bl_harness *h, bl_shape shape, place at) {
    if (h->inputs.size >= MOST_PARTS * sizeof(bl_input) ||
        h->outputs.size >= MOST_PARTS * sizeof(bl_output_value))
        bl_refuse(h, bl_unit_format(h->unit, "it takes or gives over %d vectors", MOST_PARTS));
    else if (at.is_output)
        add_output(h, shape, at);
    else
        add_input(h, shape, at);
}

static void add_parts(bl_harness *h, bl_token type, uint32_t length, place at) {
    bl_unit *u = h->unit;
    bl_shape shape = bl_shape_of(u, type);
    const bl_item *structure = bl_find_struct(&u->items, type);
    if (length == BL_UNKNOWN_LENGTH) {
        bl_refuse(h,
                  bl_unit_format(u, "the length of '%s' is not one plain number", at.in_function));
    } else if (length > MOST_PARTS) {
        bl_refuse(h, bl_unit_format(u, "'%s' has over %d elements", at.in_function, MOST_PARTS));
    } else if (length) {
        for (uint32_t i = 0; i < length && !h->refusal; i++)
            add_parts(h, type, 0, part_of(u, at, bl_unit_format(u, "[%u]", i)));
    } else if (shape.vectors) {
        for (unsigned i = 0; i < shape.vectors; i++)
            add_value(h, shape, part_of(u, at, bl_unit_format(u, "[%u]", i)));
    } else if (shape.scalars) {
        add_value(h, shape, at);
    } else if (structure && at.depth < DEEPEST_STRUCT) {
        bl_buffer fields = bl_fields_of(structure);
        if (!fields.size) bl_refuse(h, "it has a struct with no fields");
        BL_EACH (const bl_declarator, field, &fields) {
            at.name = field->name;
            if (!h->refusal)
                add_parts(h, field->type, field->length,
                          part_of(u, at, bl_unit_format(u, ".%.*s", BL_SPELT(field->name))));
        }
        bl_job_release(u->job, &fields);
    } else {
        bl_refuse(h, bl_unit_format(u, "'%s' has the type '%.*s', which is not supported",
                                    at.in_function, BL_SPELT(type)));
    }
}

/* ---- Parameters ---- */

/* With the prefix, -fbandlimit-nearest finds it by the parameter's name. */
static const char *name_in_harness(const bl_harness *h, const bl_declarator *parameter) {
    bl_unit *u = h->unit;
    if (bl_is_opaque(u, parameter->type) && !bl_find_global(u, parameter->name) &&
        !bl_token_starts(parameter->name, BL_NAME_PREFIX))
        return bl_unit_format(u, BL_NAME_PREFIX "%.*s", BL_SPELT(parameter->name));
    return bl_unit_format(u, BL_INPUT_STEM "%td",
                          parameter - BL_ITEMS(&h->parameters, const bl_declarator));
}

static bool is_named_constant(const bl_harness *h, bl_token name) {
    const char *in_full =
        bl_unit_format(h->unit, "%.*s.%.*s", BL_SPELT(h->function->name), BL_SPELT(name));
    BL_EACH (char *const, given, &h->unit->job->options->constant_arguments)
        if (bl_token_is(name, *given) || strcmp(in_full, *given) == 0) return true;
    return false;
}

static bool is_marked_constant(const bl_harness *h, const bl_item *written, bl_token name) {
    bl_buffer parameters = written ? bl_parameters_of(written) : (bl_buffer){0};
    bool is_marked = false;
    BL_EACH (const bl_declarator, p, &parameters) {
        if (!bl_same_token(p->name, name)) continue;
        const char *comment = bl_unit_format(h->unit, "%.*s", (int)(p->start - p->lead), p->lead);
        is_marked = strstr(comment, "/* uniform */") || strstr(comment, "/*uniform*/");
    }
    bl_job_release(h->unit->job, &parameters);
    return is_marked;
}

static void add_parameter(bl_harness *h, const bl_declarator *p, const bl_item *written) {
    bl_unit *u = h->unit;
    if (!p->name.kind) {
        bl_refuse(h, "one of its parameters has no name");
        return;
    }
    place at = {.in_harness = name_in_harness(h, p),
                .in_function = bl_unit_format(u, "%.*s", BL_SPELT(p->name)),
                .name = p->name,
                .is_constant = p->qualifiers & BL_IS_UNIFORM || is_named_constant(h, p->name) ||
                               is_marked_constant(h, written, p->name)};
    if (bl_is_opaque(u, p->type) && p->length != BL_UNKNOWN_LENGTH) {
        bl_input input = {BL_RESOURCE,        bl_unit_format(u, "%.*s", BL_SPELT(p->type)),
                          at.in_harness,      at.in_function,
                          .take = "",         .value = at.in_function,
                          .length = p->length};
        bl_buffer_add(&h->inputs, &input, sizeof input);
        return;
    }
    if (p->qualifiers & BL_IS_IN || !(p->qualifiers & BL_IS_OUT))
        add_parts(h, p->type, p->length, at);
    at.is_output = true;
    if (p->qualifiers & BL_IS_OUT) add_parts(h, p->type, p->length, at);
}

/* ---- Globals ---- */

/* The host may have set any global that is not constant, to any value. */
static void add_globals(bl_harness *h) {
    bl_unit *u = h->unit;
    BL_EACH (const bl_declarator, global, &u->globals) {
        bool is_mutable = bl_is_mutable(u, global);
        if (!(is_mutable || global->qualifiers & BL_IS_OUT) ||
            !bl_reach_mentions(&h->reach, global->name))
            continue;
        const char *name = bl_unit_format(u, "%.*s", BL_SPELT(global->name));
        if (h->kind == BL_PLAIN_FUNCTION && bl_reach_writes(&h->reach, global->name))
            bl_refuse(h, bl_unit_format(u, "it writes the global '%s'; make that an out parameter",
                                        name));
        else if (is_mutable)
            add_parts(h, global->type, global->length,
                      (place){name, name, global->name,
                              .is_constant = is_named_constant(h, global->name)});
    }
}

static bool uses(const bl_harness *h, const char *word) {
    return bl_reach_mentions(&h->reach, bl_word_token(word));
}

static void refuse_any_of(bl_harness *h, const char *words, const char *why) {
    for (bl_lexer list = bl_span(words, words + strlen(words)); list.at < list.end;) {
        bl_token word = bl_next_token(&list);
        if (bl_reach_mentions(&h->reach, word))
            bl_refuse(h, bl_unit_format(h->unit, "it uses %.*s, %s", BL_SPELT(word), why));
    }
}

/* ---- Godot's fragment() ---- */

static bool sets(const bl_harness *h, const char *name) {
    return bl_reach_writes(&h->reach, bl_word_token(name));
}

/* Under blending each value is weighed by alpha, so that no colour shows that was transparent. */
static void add_surface_value(bl_harness *h, const char *name, const char *swizzle) {
    bl_unit *u = h->unit;
    if (!sets(h, name)) return;
    bool blends = sets(h, "ALPHA");
    bool is_tested = u->godot.tests_alpha || uses(h, "ALPHA_SCISSOR") ||
                     uses(h, "ALPHA_SCISSOR_THRESHOLD") || uses(h, "ALPHA_HASH_SCALE") ||
                     uses(h, "ALPHA_ANTIALIASING_EDGE");
    bl_output_value output = {
        .type = "vec4",
        .name = next_output_name(h),
        .value = bl_unit_format(u, "vec4(vec3(%s), %s)", name, blends ? "ALPHA" : "1.0"),
        .size = 4};
    output.give = bl_unit_format(u, "%s = %s.%s;", name, output.name, swizzle);
    if (blends && !is_tested && !h->outputs.size)
        output.give = bl_unit_format(u, "%s ALPHA = %s.a;", output.give, output.name);
    bl_buffer_add(&h->outputs, &output, sizeof output);
}

static void add_godot_outputs(bl_harness *h) {
    h->alpha = h->unit->godot.blend;
    if (h->unit->godot.type == BL_GODOT_SPATIAL) {
        add_surface_value(h, "ALBEDO", "rgb");
        add_surface_value(h, "EMISSION", "rgb");
        add_surface_value(h, "ROUGHNESS", "r");
    } else if (sets(h, "COLOR")) {
        add_output(h, (bl_shape){BL_FLOATS, 4, 0}, (place){"COLOR", "COLOR", .is_output = true});
    }
    if (bl_mentions(bl_span(h->function->body, h->function->end), bl_word_token("return")))
        bl_refuse(h, "it returns early");
    if (!h->outputs.size) bl_refuse(h, "it sets none of ALBEDO, EMISSION, ROUGHNESS and COLOR");
}

static void check_godot_stage(bl_harness *h) {
    bl_unit *u = h->unit;
    if (u->godot.type == BL_GODOT_WITHOUT_PIXELS) bl_refuse(h, "this type of shader has no pixels");
    refuse_any_of(h, "texture_sdf texture_sdf_normal sdf_to_screen_uv screen_uv_to_sdf",
                  "which only Godot has");
    const bl_item *vertex = bl_find_function(&u->items, bl_word_token("vertex"));
    bl_buffer reach = vertex ? bl_reach_of(&u->items, vertex) : (bl_buffer){0};
    if (bl_reach_has(&reach, h->function))
        bl_refuse(h, "it runs in vertex(), which has no derivatives");
    bl_job_release(u->job, &reach);
}

/* ---- The whole ---- */

static bl_subject_kind kind_of(const bl_unit *unit, const bl_item *function) {
    if (unit->engine == BL_GODOT && bl_token_is(function->name, "fragment"))
        return BL_GODOT_FRAGMENT;
    bool is_entry = unit->engine == BL_SHADERTOY && bl_token_is(function->name, "mainImage");
    return is_entry ? BL_MAIN_IMAGE : BL_PLAIN_FUNCTION;
}

bl_harness bl_harness_for(bl_unit *unit, const bl_item *function, const bl_item *written) {
    bl_harness h = {.unit = unit,
                    .function = function,
                    .kind = kind_of(unit, function),
                    .result = bl_result_of(function),
                    .parameters = bl_parameters_of(function),
                    .reach = bl_reach_of(&unit->items, function)};
    if (unit->engine == BL_GODOT) check_godot_stage(&h);
    if (bl_token_is(function->name, "main"))
        bl_refuse(&h, "it is the entry point; leave out --function to filter a whole shader");
    if (uses(&h, BL_HOST_INCLUDE)) bl_refuse(&h, "it has an #include that was not found");
    refuse_any_of(&h, "gl_FragColor gl_FragData gl_FragDepth gl_SampleMask",
                  "and so does more than give results");
    if (bl_token_is(h.result.type, "void")) h.result.type = (bl_token){0};
    if (h.result.type.kind)
        add_parts(&h, h.result.type, h.result.length,
                  (place){BL_RETURNED, BL_RETURNED, function->name, .is_output = true});
    BL_EACH (const bl_declarator, p, &h.parameters) add_parameter(&h, p, written);
    if (h.kind == BL_MAIN_IMAGE) h.alpha = BL_ALPHA_OPAQUE;
    if (h.kind != BL_MAIN_IMAGE) add_globals(&h);
    if (h.kind == BL_GODOT_FRAGMENT) add_godot_outputs(&h);
    if (!h.outputs.size) bl_refuse(&h, "it gives no float, and only floats can hold an average");
    return h;
}

void bl_free_harness(bl_harness *h) {
    bl_job *job = h->unit->job;
    bl_job_release(job, &h->parameters);
    bl_job_release(job, &h->reach);
    bl_job_release(job, &h->inputs);
    bl_job_release(job, &h->outputs);
}

/* ---- Writing ---- */

static bool governs_next_function(const bl_item *item) {
    return bl_token_starts(item->first, "#pragma bandlimit") &&
           !bl_token_starts(item->first, "#pragma bandlimit(nearest");
}

/* The pass writes a call in place of code that a pure function has, and this function's code is
 * to be replaced. So it is given an effect, which nothing reads. `body` is where that starts. */
static void make_impure(bl_buffer *text, size_t body) {
    bl_buffer out = {0};
    bl_buffer_add(&out, text->data, body);
    bl_buffer_print(&out, ENTERED " = true; %s", bl_buffer_text(text) + body);
    bl_buffer_take(text, &out);
}

/* What the function does not call may need a stage or a host that this shader lacks. */
static void add_source(const bl_harness *h, bl_buffer *out) {
    const bl_unit *u = h->unit;
    if (!u->is_hlsl) bl_buffer_add_text(out, "#version 450\nbool " ENTERED ";\n");
    size_t start = out->size;
    bl_buffer_add_all(out, &u->text);
    if (out->failed) return;
    const char *copy = bl_buffer_text(out) + start, *text = bl_buffer_text(&u->text);
    const bl_item *pragma = NULL;
    BL_EACH (const bl_item, item, &u->items) {
        bool is_function = item->kind == BL_ITEM_FUNCTION;
        bool is_unused = is_function && !bl_reach_has(&h->reach, item);
        if (is_unused || bl_token_is(item->first, BL_HOST_INCLUDE))
            bl_blank(copy + (item->first.text - text), copy + (item->end - text));
        if (is_unused && pragma)
            bl_blank(copy + (pragma->first.text - text), copy + (pragma->end - text));
        if (is_function || governs_next_function(item)) pragma = is_function ? NULL : item;
    }
    if (!u->is_hlsl) make_impure(out, start + (size_t)(h->function->body + 1 - text));
    bl_buffer_print(out, "\n#line %u \"%.*s\"\n", h->function->name.line,
                    BL_SPELT(h->function->file));
}

static void add_variable(const char *type, const char *name, uint32_t length, bl_buffer *out) {
    bl_buffer_print(out, "%s %s", type, name);
    if (length) bl_buffer_print(out, "[%u]", length);
    bl_buffer_add_text(out, "; ");
}

static void add_call(const bl_harness *h, bl_buffer *out) {
    bl_unit *u = h->unit;
    BL_EACH (const bl_declarator, p, &h->parameters)
        if (!bl_is_opaque(u, p->type))
            add_variable(bl_unit_format(u, "%.*s", BL_SPELT(p->type)), name_in_harness(h, p),
                         p->length, out);
    BL_EACH (const bl_input, input, &h->inputs) bl_buffer_add_text(out, input->take);
    if (h->result.type.kind) {
        add_variable(bl_unit_format(u, "%.*s", BL_SPELT(h->result.type)), BL_RETURNED,
                     h->result.length, out);
        bl_buffer_add_text(out, BL_RETURNED " = ");
    }
    bl_buffer_print(out, "%.*s(", BL_SPELT(h->function->name));
    BL_EACH (const bl_declarator, p, &h->parameters)
        bl_buffer_print(out, "%s%s", p == h->parameters.data ? "" : ", ", name_in_harness(h, p));
    bl_buffer_add_text(out, "); ");
}

/* GLSL's are globals. So are HLSL's uniforms; its others are parameters, and go to `signature`. */
static void declare_input(const bl_unit *unit, const bl_input *input, const char *name,
                          bl_buffer *out, bl_buffer *signature) {
    if (input->supply == BL_POSITION) return;
    if (unit->is_hlsl && input->supply == BL_VARYING) {
        bl_buffer_print(signature, "%s %s : %s, ", input->type, name, name);
        return;
    }
    /* Vulkan has no loose uniforms, and the pass takes a flat input for the same. */
    bool is_flat = input->supply == BL_CONSTANT && unit->is_for_vulkan;
    bl_buffer_add_text(out, input->supply == BL_VARYING ? "in "
                            : is_flat                   ? "flat in "
                                                        : "uniform ");
    add_variable(input->type, name, input->length, out);
}

static void open_main(const bl_unit *unit, bl_buffer *signature, bl_buffer *out) {
    if (signature->size) bl_buffer_truncate(signature, signature->size - strlen(", "));
    bl_buffer_print(out, "void main(%s) { ", bl_buffer_text(signature));
    bl_job_release(unit->job, signature);
}

static void declare_output(const bl_unit *unit, const char *type, const char *name, size_t index,
                           bl_buffer *out, bl_buffer *signature) {
    if (unit->is_hlsl)
        bl_buffer_print(signature, "out %s %s : SV_Target%zu, ", type, name, index);
    else
        bl_buffer_print(out, "out %s %s; ", type, name);
}

void bl_write_harness(const bl_harness *h, bl_buffer *out) {
    bl_buffer signature = {0};
    size_t index = 0;
    add_source(h, out);
    BL_EACH (const bl_input, input, &h->inputs)
        declare_input(h->unit, input, input->name, out, &signature);
    BL_EACH (const bl_output_value, output, &h->outputs)
        declare_output(h->unit, output->type, output->name, index++, out, &signature);
    open_main(h->unit, &signature, out);
    add_call(h, out);
    BL_EACH (const bl_output_value, output, &h->outputs)
        bl_buffer_print(out, "%s = %s; ", output->name, output->value);
    bl_buffer_add_text(out, "}\n");
}

/* The workbench knows an input by its name, with or without a prefix such as `frag`. */
static const char *preview_name(const bl_harness *h, const char *wanted, bl_buffer *taken) {
    bl_unit *u = h->unit;
    const char *name = wanted;
    for (unsigned i = 0; bl_find_global(u, bl_word_token(name)) ||
                         bl_find_function(&u->items, bl_word_token(name)) ||
                         bl_token_is_among(bl_word_token(name), bl_buffer_text(taken));
         i++)
        name = i ? bl_unit_format(u, "%s%u", wanted, i) : bl_unit_format(u, "frag_%s", wanted);
    bl_buffer_print(taken, "%s ", name);
    return name;
}

/* The first pair of numbers is taken for the texture coordinates, and a single one for a uniform.
 */
void bl_write_preview(const bl_harness *h, bl_buffer *out) {
    bl_unit *u = h->unit;
    bl_buffer signature = {0}, copies = {0}, taken = {0};
    bool has_coordinates = h->kind == BL_GODOT_FRAGMENT;
    add_source(h, out);
    BL_EACH (const bl_input, own, &h->inputs) {
        bl_input input = *own;
        bool is_uv = !has_coordinates && input.supply == BL_VARYING && input.size == 2;
        has_coordinates |= is_uv;
        if (input.supply == BL_VARYING && input.size == 1) input.supply = BL_CONSTANT;
        if (input.supply == BL_POSITION) continue;
        const char *name = preview_name(h, is_uv ? "uv" : input.last_name, &taken);
        declare_input(u, &input, name, out, &signature);
        bl_buffer_print(&copies, "#define %s %s\n", input.name, name);
    }
    const char *colour = bl_type_name(u, BL_FLOATS, 4);
    declare_output(u, colour, BL_OUTPUT_STEM, 0, out, &signature);
    open_main(u, &signature, out);
    bl_buffer_print(out, "\n%s", bl_buffer_text(&copies));
    add_call(h, out);
    const bl_output_value *first = h->outputs.data;
    bl_buffer_print(out, BL_OUTPUT_STEM " = %s(%s%s); }\n", colour, first->value,
                    first->size == 3 ? ", 1.0" : "");
    bl_job_release(u->job, &copies);
    bl_job_release(u->job, &taken);
}
