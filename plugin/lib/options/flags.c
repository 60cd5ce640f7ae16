/* Every flag of the library, in one table that drives both parsing and help.
 *
 * A flag that glslc has is refused in glslc's words, since build scripts and tests match them. Our
 * own flags also say what would have been valid. */
#include "base/flag.h"
#include "options/files.h"
#include "options/options.h"
#include "options/resource_limits.h"
#include "options/target.h"
#include "options/values.h"

#include <string.h>

typedef struct flag flag;

/* A flag being applied. It may take more words from the line. */
typedef struct call {
    bl_options *options;
    const flag *flag;
    const char *word, *value;
    bl_command_line line;
} call;

struct flag {
    const char *name;
    bl_flag_shape shape;
    bool (*apply)(call *);
    size_t field;        /* the offset in bl_options of what it sets */
    const char *operand; /* for help; NULL shows the choices */
    const char *help;
    const bl_choice *choices;
    double least, most;
    size_t constant; /* for those that share one `apply` */
};

static bool set_either(call *c);

static bool is_ours(const flag *f) {
    return bl_starts_with(f->name, "-fbandlimit") || bl_starts_with(f->name, "--emit") ||
           bl_starts_with(f->name, "-fdialect") || f->apply == set_either;
}

static bool store(call *c, const void *value, size_t size) {
    memcpy((char *)c->options + c->flag->field, value, size);
    return true;
}

static bool invalid(call *c) {
    return bl_options_refuse(c->options, "invalid value '%s' in '%s'", c->value, c->word);
}

/* ---- Flags that set one field ---- */

static bool set_true(call *c) {
    return store(c, &(bool){true}, sizeof(bool));
}

static bool set_trace(call *c) {
    c->options->settings.report = c->options->settings.trace = true;
    return true;
}

static bool set_text(call *c) {
    const char *copy = bl_options_keep(c->options, c->value, strlen(c->value));
    return store(c, (const void *)&copy, sizeof(const char *));
}

static bool set_name(call *c) {
    if (*c->value) return set_text(c);
    return bl_options_refuse(c->options, "'%s' needs a %s", c->word, c->flag->operand);
}

static const bl_choice *chosen(const call *c) {
    return bl_choice_find(c->flag->choices, c->value, strlen(c->value));
}

static bool invalid_choice(call *c) {
    invalid(c);
    if (!is_ours(c->flag)) return false;
    bl_options_refuse(c->options, "; valid values are ");
    bl_choices_print(&c->options->error, c->flag->choices, ", ");
    return false;
}

static bool set_choice(call *c) {
    const bl_choice *choice = chosen(c);
    return choice ? store(c, &choice->value, sizeof(int)) : invalid_choice(c);
}

static bool set_either(call *c) {
    const bl_choice *choice = chosen(c);
    return choice ? store(c, &(bool){choice->value}, sizeof(bool)) : invalid_choice(c);
}

static bool out_of_range(call *c, const char *kind) {
    invalid(c);
    return bl_options_refuse(c->options, "; valid values are %s from %.0f to %.0f", kind,
                             c->flag->least, c->flag->most);
}

static bool set_number(call *c) {
    double number = 0;
    if (!bl_parse_ratio(c->value, &number) || number < c->flag->least || number > c->flag->most)
        return out_of_range(c, "numbers");
    return store(c, &(float){(float)number}, sizeof(float));
}

static bool set_count(call *c) {
    uint32_t count = 0;
    if (!bl_parse_unsigned(c->value, &count) || count < c->flag->least || count > c->flag->most)
        return out_of_range(c, "whole numbers");
    return store(c, &(unsigned){count}, sizeof(unsigned));
}

/* ---- Flags with a syntax or a refusal of their own ---- */

static bool set_time(call *c) {
    const char *colon = strrchr(c->value, ':');
    double shutter = 0;
    if (!colon || colon == c->value || !bl_parse_ratio(colon + 1, &shutter) || shutter > 1e30) {
        invalid(c);
        return bl_options_refuse(c->options,
                                 "; valid values are UNIFORM:SHUTTER, such as frame.time:1/60");
    }
    bl_settings *settings = &c->options->settings;
    settings->time_uniform = bl_options_keep(c->options, c->value, (size_t)(colon - c->value));
    settings->shutter = (float)shutter;
    return true;
}

static bool add_names(call *c, const char *what, bl_buffer *names) {
    size_t length = strlen(c->value);
    if (!length || *c->value == ',' || c->value[length - 1] == ',' || strstr(c->value, ",,")) {
        invalid(c);
        return bl_options_refuse(c->options, "; valid values are names of %s, such as a,b", what);
    }
    for (const char *at = c->value; *at; at += length + (at[length] == ',')) {
        length = strcspn(at, ",");
        bl_strings_add(names, at, length);
    }
    return true;
}

static bool add_nearest(call *c) {
    bl_buffer *names = &c->options->nearest;
    if (!add_names(c, "samplers", names)) return false;
    c->options->settings.nearest = names->data;
    c->options->settings.nearest_count = BL_COUNT(names, char *);
    return true;
}

static bool add_functions(call *c) {
    c->options->takes_functions = true;
    return !strchr(c->word, '=') || add_names(c, "functions", &c->options->functions);
}

static bool add_constant_arguments(call *c) {
    return add_names(c, "parameters", &c->options->constant_arguments);
}

static bool set_emit(call *c) {
    c->options->names_language = true;
    return set_choice(c);
}

static bool set_emit_version(call *c) {
    if (bl_target_version_exists(c->value)) return set_text(c);
    invalid(c);
    bl_options_refuse(c->options, "; valid values are ");
    bl_target_print_all_versions(&c->options->error);
    return false;
}

static bool set_stage(call *c) {
    if (chosen(c)) return set_choice(c);
    return bl_options_refuse(c->options, "stage not recognized: '%s'", c->value);
}

static bool set_language(call *c) {
    if (chosen(c)) return set_choice(c);
    return bl_options_refuse(c->options, "language not recognized: '%s'", c->value);
}

static bool set_environment(call *c) {
    if (strcmp(c->value, "opengl_compat") != 0) return set_choice(c);
    return bl_options_refuse(c->options, "opengl_compat is no longer supported");
}

#ifdef BL_SHADERC_HAS_MAX_ID_BOUND
static bool set_id_bound(call *c) {
    return bl_parse_unsigned(c->value, &c->options->max_id_bound) || invalid(c);
}
#endif

static bool set_standard(call *c) {
    static const char versions[] =
        "100 110 120 130 140 150 300 310 320 330 400 410 420 430 440 450 460";
    static const bl_choice profiles[] = {
        {"", 0}, {"core", 0}, {"es", 0}, {"compatibility", 0}, {NULL, 0}};
    if (strspn(c->value, "0123456789") != 3) return invalid(c);
    const char number[] = {c->value[0], c->value[1], c->value[2], 0}, *profile = c->value + 3;
    bool known = strstr(versions, number) && bl_choice_find(profiles, profile, strlen(profile));
    return known ? set_text(c) : invalid(c);
}

static bool add_macro(call *c) {
    if (!*c->value) return bl_options_refuse(c->options, "argument to '-D' is missing");
    if (bl_starts_with(c->value, "GL_"))
        return bl_options_refuse(c->options, "names beginning with 'GL_' cannot be defined: %s",
                                 c->word);
    size_t length = strcspn(c->value, "=");
    const char *value = c->value[length] ? c->value + length + 1 : "";
    bl_macro macro;
    macro.name = bl_options_keep(c->options, c->value, length);
    macro.value = bl_options_keep(c->options, value, strlen(value));
    if (strstr(macro.name, "__"))
        bl_buffer_print(&c->options->error,
                        "names containing consecutive underscores are reserved: %s", c->word);
    bl_buffer_add(&c->options->macros, &macro, sizeof macro);
    return true;
}

static bool add_include_folder(call *c) {
    bl_strings_add(&c->options->include_folders, c->value, strlen(c->value));
    return true;
}

static bool add_host_extension(call *c) {
    bl_strings_add(&c->options->host_extensions, c->value, strlen(c->value));
    return true;
}

static bool set_limits(call *c) {
    return bl_resource_limits_parse(c->options, "-flimit", c->value);
}

static bool read_limits(call *c) {
    if (!c->value) return bl_options_refuse(c->options, "argument to '-flimit-file' is missing");
    if (bl_starts_with(c->word, "-flimit-file=")) c->value++;
    bl_buffer text = {0};
    int error = bl_read_text(c->options, c->value, &text);
    bool ok = error ? bl_options_refuse(c->options, "cannot open input file: '%s': %s", c->value,
                                        bl_read_error(error))
                    : bl_resource_limits_parse(c->options, "-flimit-file", bl_buffer_text(&text));
    bl_buffer_free(&text);
    return ok;
}

static size_t words_left(const call *c) {
    return (size_t)(c->line.end - c->line.next);
}

static bl_stage take_stage(call *c) {
    if (!words_left(c)) return BL_STAGE_UNKNOWN;
    const char *word = *c->line.next;
    const bl_choice *stage = bl_choice_find(bl_stage_names, word, strlen(word));
    if (!stage) return BL_STAGE_UNKNOWN;
    c->line.next++;
    return (bl_stage)stage->value;
}

static bool add_binding_base(call *c) {
    const char *name = c->flag->name;
    if (!words_left(c))
        return bl_options_refuse(c->options, "Option %s requires at least one argument", name);
    bl_binding_base base = {.stage = take_stage(c), .kind = (bl_resource_kind)c->flag->constant};
    if (!words_left(c))
        return bl_options_refuse(c->options, "Option %s with stage %s requires an offset argument",
                                 name, c->line.next[-1]);
    const char *number = *c->line.next++;
    if (!bl_parse_unsigned(number, &base.base))
        return bl_options_refuse(c->options, "invalid offset value %s for %s", number, name);
    bl_buffer_add(&c->options->binding_bases, &base, sizeof base);
    return true;
}

static bool triple_follows(const call *c) {
    const char *const *next = c->line.next;
    return words_left(c) >= 3 && *next[0] != '-' && *next[1] != '-' && *next[2] != '-';
}

static const char *take_word(call *c) {
    const char *word = *c->line.next++;
    return bl_options_keep(c->options, word, strlen(word));
}

static bool add_registers(call *c) {
    bl_register_binding entry = {.stage = take_stage(c)};
    if (!triple_follows(c))
        return bl_options_refuse(c->options, "Option %s requires at least 3 arguments",
                                 c->flag->name);
    while (triple_follows(c)) {
        uint32_t number = 0;
        entry.name = take_word(c);
        entry.set = take_word(c);
        entry.binding = take_word(c);
        if (!bl_parse_unsigned(entry.set, &number))
            return bl_options_refuse(c->options, "Invalid set number: %s", entry.set);
        if (!bl_parse_unsigned(entry.binding, &number))
            return bl_options_refuse(c->options, "Invalid binding number: %s", entry.binding);
        bl_buffer_add(&c->options->registers, &entry, sizeof entry);
    }
    return true;
}

/* ---- The table ---- */

// clang-format off
static const bl_choice
    correlations[] = {{"zero", BL_CORRELATION_ZERO}, {"sampled", BL_CORRELATION_SAMPLED},
                      {"affine", BL_CORRELATION_AFFINE}, {NULL, 0}},
    qualities[] = {{"fast", BL_QUALITY_FAST}, {"balanced", BL_QUALITY_BALANCED},
                   {"best", BL_QUALITY_BEST}, {NULL, 0}},
    derivatives[] = {{"auto", false}, {"coarse", true}, {NULL, 0}},
    origins[] = {{"auto", BL_ORIGIN_OF_TARGET}, {"top", BL_ORIGIN_TOP},
                 {"bottom", BL_ORIGIN_BOTTOM}, {NULL, 0}},
    alphas[] = {{"auto", BL_ALPHA_AUTO}, {"straight", BL_ALPHA_STRAIGHT},
                {"premultiplied", BL_ALPHA_PREMULTIPLIED}, {"opaque", BL_ALPHA_OPAQUE}, {NULL, 0}},
    subgroups[] = {{"auto", BL_SUBGROUPS_AUTO}, {"on", BL_SUBGROUPS_ON}, {"off", BL_SUBGROUPS_OFF},
                   {NULL, 0}},
    varyings[] = {{"name", false}, {"location", true}, {NULL, 0}},
    slots[] = {{"use", false}, {"binding", true}, {NULL, 0}},
    positions[] = {{"derived", false}, {"input", true}, {NULL, 0}},
    discards[] = {{"centre", false}, {"alpha", true}, {NULL, 0}},
    outputs[] = {{"auto", BL_OUTPUT_AUTO}, {"hdr", BL_OUTPUT_HDR}, {"unorm", BL_OUTPUT_UNORM}, {NULL, 0}},
    patterns[] = {{"quad", BL_PATTERN_QUAD}, {"regular", BL_PATTERN_REGULAR},
                  {"rotated", BL_PATTERN_ROTATED}, {"jittered", BL_PATTERN_JITTERED},
                  {"stratified", BL_PATTERN_STRATIFIED}, {"random", BL_PATTERN_RANDOM},
                  {"poisson", BL_PATTERN_POISSON}, {"halton", BL_PATTERN_HALTON},
                  {"weighted", BL_PATTERN_WEIGHTED}, {NULL, 0}},
    filters[] = {{"gaussian", BL_FILTER_GAUSSIAN}, {"box", BL_FILTER_BOX}, {"tent", BL_FILTER_TENT},
                 {"bspline", BL_FILTER_BSPLINE}, {"hexagonal", BL_FILTER_HEXAGONAL},
                 {"sinc", BL_FILTER_SINC}, {NULL, 0}},
    emits[] = {{"spv", BL_EMIT_SPV}, {"glsl", BL_EMIT_GLSL}, {"essl", BL_EMIT_ESSL},
               {"hlsl", BL_EMIT_HLSL}, {"msl", BL_EMIT_MSL}, {"metal", BL_EMIT_MSL}, {NULL, 0}},
    dialects[] = {{"auto", BL_DIALECT_AUTO}, {"glslc", BL_DIALECT_GLSLC},
                  {"opengl", BL_DIALECT_OPENGL}, {"shadertoy", BL_DIALECT_SHADERTOY}, {NULL, 0}},
    languages[] = {{"glsl", BL_LANGUAGE_GLSL}, {"hlsl", BL_LANGUAGE_HLSL}, {NULL, 0}},
    levels[] = {{"", BL_OPTIMIZE_SPEED}, {"s", BL_OPTIMIZE_SIZE}, {"0", BL_OPTIMIZE_NONE},
                {NULL, 0}},
    environments[] = {{"vulkan", BL_VULKAN_1_0}, {"vulkan1.0", BL_VULKAN_1_0},
                      {"vulkan1.1", BL_VULKAN_1_1}, {"vulkan1.2", BL_VULKAN_1_2},
                      {"vulkan1.3", BL_VULKAN_1_3}, {"vulkan1.4", BL_VULKAN_1_4},
                      {"opengl", BL_OPENGL_4_5}, {"opengl4.5", BL_OPENGL_4_5}, {NULL, 0}},
    spirv_versions[] = {{"spv1.0", 10}, {"spv1.1", 11}, {"spv1.2", 12}, {"spv1.3", 13},
                        {"spv1.4", 14}, {"spv1.5", 15}, {"spv1.6", 16}, {NULL, 0}};

#define ALONE BL_FLAG_ALONE /* `apply` may take more words */
#define JOINED BL_FLAG_JOINED
#define OR_NEXT BL_FLAG_OR_NEXT
#define AT(member) .field = offsetof(bl_options, member)
#define SWITCH(text, member, about) {text, ALONE, set_true, AT(member), .help = (about)}
#define CHOICE(text, member, list, about) \
    {text, JOINED, set_choice, AT(member), .choices = (list), .help = (about)}
#define BINDING_BASE(text, kind, about) \
    {text, ALONE, add_binding_base, .constant = (kind), .operand = " [STAGE] N", .help = (about)}
#define HEADING(text) {NULL, .help = (text)}

static const flag flags[] = {
    HEADING("Filtering"),
    CHOICE("-fbandlimit=", settings.mode, bl_mode_names,
           "The rule for the whole shader. Default auto; off gives glslc's output."),
    CHOICE("-fbandlimit-quality=", settings.quality, qualities,
           "How much time auto may trade for a lower error. Default balanced."),
    {"-fbandlimit-max-cost=", JOINED, set_number, AT(settings.max_cost), "X", .least = 1,
     .most = 10000, .help = "Cost at most X times the plain shader, by the compiler's estimate."},
    {"-fbandlimit-sigma=", JOINED, set_number, AT(settings.sigma), "PIXELS", .most = 1000,
     .help = "The kernel's standard deviation. Default 0.5; 0 keeps the plain picture."},
    {"-fbandlimit-samples=", JOINED, set_count, AT(settings.samples), "N", .least = 1,
     .most = BL_MAX_SAMPLES, .help = "Samples a pixel in sampled regions. Default: by quality."},
    CHOICE("-fbandlimit-correlation=", settings.correlation, correlations,
           "How the gaussian rule relates two operands. Default zero."),
    CHOICE("-fbandlimit-pattern=", settings.pattern, patterns,
           "Where samples fall. Default quad, which shares them between neighbours."),
    CHOICE("-fbandlimit-filter=", settings.filter, filters, "The pixel filter. Default gaussian."),
    {"-fbandlimit-seed=", JOINED, set_name, AT(settings.seed_uniform), "UNIFORM",
     .help = "Reshuffle random patterns when this uniform changes, for TAA."},
    {"-fbandlimit-adaptive=", JOINED, set_number, AT(settings.adaptive_threshold), "CONTRAST",
     .most = 1, .help = "Take all the samples only where the first ones differ by this much."},
    {"-fbandlimit-time=", JOINED, set_time, .operand = "UNIFORM:SHUTTER",
     .help = "Blur motion over this much of a uniform, such as frame.time:1/60."},
    {"-fbandlimit-discard=", JOINED, set_either, AT(settings.discard_to_alpha), .choices = discards,
     .help = "Decide a discard at the pixel's centre (default), or turn it into coverage."},
    CHOICE("-fbandlimit-alpha=", settings.alpha, alphas,
           "How the target blends. Default auto, which keeps an edge hard if it could leave a ring."),
    {"-fbandlimit-nearest=", JOINED, add_nearest, .operand = "SAMPLER[,SAMPLER...]",
     .help = "These samplers are nearest-filtered, so their texels have edges. Repeatable."},
    CHOICE("-fbandlimit-subgroups=", subgroups, subgroups,
           "Let a subgroup vote on taking samples. Default auto: only if the shader votes already."),
    CHOICE("-fbandlimit-output=", settings.output, outputs,
           "How colours beyond [0, 1] are averaged. Default auto, which keeps their brightness."),
    {"-fbandlimit-derivatives=", JOINED, set_either, AT(coarse_derivatives), .choices = derivatives,
     .help = "With coarse, every target takes the unshared samples that ESSL does."},
    {"-fbandlimit-plan=", JOINED, set_name, AT(plan_path), "FILE",
     .help = "Apply a plan from `bandlimit tune`."},
    {"-fbandlimit-config=", JOINED, set_name, AT(config_path), "FILE",
     .help = "Apply a team's flags and decisions, from `bandlimit review`."},
    SWITCH("-fbandlimit-report", settings.report,
           "Say what each source line got, why, and at what cost."),
    {"-fbandlimit-trace", ALONE, set_trace,
     .help = "Start the report with the graph, its facts, and each candidate's error and price."},
    SWITCH("-fbandlimit-summary", settings.summary, "Print one line for each shader that changed."),
    SWITCH("-fbandlimit-sites", settings.sites, "List the values that a plan can name, as JSON."),

    HEADING("Functions"),
    {"--function", BL_FLAG_MAYBE_EQUALS, add_functions, .operand = "[=NAME[,NAME...]]",
     .help = "Write the source again with these functions filtered. Default mainImage or fragment."},
    {"--function-uniform=", JOINED, add_constant_arguments, .operand = "[FUNCTION.]PARAMETER[,...]",
     .help = "These arguments are the same all over a pixel, which saves work. Repeatable."},

    HEADING("Output"),
    {"--emit=", JOINED, set_emit, AT(emit), .choices = emits,
     .help = "The language to write. Default spv; for functions, the source's own."},
    {"--emit-version=", JOINED, set_emit_version, AT(emit_version), "VERSION",
     .help = "Such as 330, 450vulkan, 300es, 5.1 (HLSL), 2.1 (MSL) or source."},
    SWITCH("--emit-if-filtered", only_if_filtered,
           "Leave the output empty if nothing is filtered, for a host that keeps its own text."),
    SWITCH("--flip-y", flip_y, "Negate a position's y in emitted text."),
    SWITCH("--fix-depth", fix_depth,
           "Convert a position's depth range: to [-w, w] for GLSL and ESSL, else to [0, w]."),
    {"--varyings=", JOINED, set_either, AT(varyings_by_location), .choices = varyings,
     .help = "In GLSL and ESSL, keep the varyings' names (default), or name them by location."},
    {"--msl-slots=", JOINED, set_either, AT(slots_by_binding), .choices = slots,
     .help = "Number Metal's slots in the order of first use (default), or by binding."},
    {"--hlsl-position=", JOINED, set_either, AT(position_as_input), .choices = positions,
     .help = "With input, the filter may add SV_Position to the signature. Default derived."},
    SWITCH("--reflect", reflect, "Describe the interface and each target's bindings as JSON."),
    SWITCH("-E", preprocess_only, "Only preprocess."),
    SWITCH("-S", assembly, "Write SPIR-V assembly."),
    SWITCH("-g", debug_info, "Keep the source and its line numbers."),
    {"-O", JOINED, set_choice, AT(optimization), "[s|0]", .choices = levels,
     .help = "Optimize for speed, for size (s), or not at all (0, the default)."},
    {"--target-env=", JOINED, set_environment, AT(environment), .choices = environments,
     .help = "The API that takes the SPIR-V. Default vulkan1.0."},
    CHOICE("--target-spv=", spirv_version, spirv_versions,
           "The SPIR-V version. Default: the newest that the API must support."),
#ifdef BL_SHADERC_HAS_MAX_ID_BOUND
    {"-fmax-id-bound=", JOINED, set_id_bound, .operand = "N",
     .help = "How many ids the optimizer may use."},
#endif

    HEADING("Input"),
    {"-D", JOINED, add_macro, .operand = "NAME[=VALUE]", .help = "Define a macro."},
    {"-I", OR_NEXT, add_include_folder, .operand = " FOLDER", .help = "Look for includes here."},
    {"-x", OR_NEXT, set_language, AT(language), " glsl|hlsl", .choices = languages,
     .help = "The language of the files that follow. Default: hlsl for *.hlsl."},
    {"-fshader-stage=", JOINED, set_stage, AT(stage), "STAGE", .choices = bl_stage_names,
     .help = "The stage of the files that follow: vert, frag, tesc, tese, geom, comp and so on."},
    {"-fentry-point=", JOINED, set_text, AT(entry_point), "NAME",
     .help = "The HLSL entry point of the files that follow. Default main."},
    {"-std=", JOINED, set_standard, AT(standard), "VERSION",
     .help = "Read GLSL as this version and profile, such as 450core or 310es."},
    CHOICE("-fdialect=", dialect, dialects,
           "Which GLSL this is. Default auto; glslc accepts only what glslc does."),
    CHOICE("-fdialect-origin=", origin, origins,
           "For Shadertoy: where the host shows row 0. Default bottom for OpenGL, else top."),
    {"-fdialect-extension=", JOINED, add_host_extension, .operand = "GL_NAME",
     .help = "For ESSL 1.00 and 3.00: the host defines this extension's macro. Repeatable."},
    SWITCH("-w", no_warnings, "Hide warnings."),
    SWITCH("-Werror", warnings_are_errors, "Make warnings errors."),
    {"-flimit=", JOINED, set_limits, .operand = "'NAME N...'", .help = "Set resource limits."},
    {"-flimit-file", OR_NEXT, read_limits, .operand = " FILE", .help = "Read them from a file."},
    SWITCH("-finvert-y", invert_y, "Negate a position's y in an HLSL vertex shader."),
    SWITCH("-fnan-clamp", nan_clamp, "Make min, max and clamp prefer the operand that is not NaN."),
    SWITCH("-fhlsl-16bit-types", hlsl_16bit_types, "Allow HLSL's 16-bit types."),
    SWITCH("-fhlsl-functionality1", hlsl_functionality1, "Use SPV_GOOGLE_hlsl_functionality1."),
    SWITCH("-fhlsl_functionality1", hlsl_functionality1, "The same."),
    SWITCH("-fhlsl-offsets", hlsl_offsets, "Pack the members of GLSL blocks as HLSL would."),

    HEADING("Bindings"),
    SWITCH("-fauto-bind-uniforms", auto_bind, "Give a binding to each uniform that has none."),
    SWITCH("-fauto-map-locations", auto_locate, "Give a location to each variable that has none."),
    SWITCH("-fauto-combined-image-sampler", auto_combine, "Merge samplers into their textures."),
    SWITCH("-fpreserve-bindings", preserve_bindings, "Keep unused resources under -O and -Os."),
    SWITCH("-fhlsl-iomap", hlsl_io_map, "Take bindings from HLSL registers."),
    {"-fresource-set-binding", ALONE, add_registers, .operand = " [STAGE] REGISTER SET BINDING...",
     .help = "Place HLSL registers."},
    BINDING_BASE("-fimage-binding-base", BL_RESOURCE_IMAGE, "The first automatic binding of images,"),
    BINDING_BASE("-fsampler-binding-base", BL_RESOURCE_SAMPLER, "of samplers,"),
    BINDING_BASE("-ftexture-binding-base", BL_RESOURCE_TEXTURE, "of textures,"),
    BINDING_BASE("-fubo-binding-base", BL_RESOURCE_UNIFORM_BUFFER, "of uniform buffers,"),
    BINDING_BASE("-fcbuffer-binding-base", BL_RESOURCE_UNIFORM_BUFFER, "of the same, by HLSL's name,"),
    BINDING_BASE("-fssbo-binding-base", BL_RESOURCE_STORAGE_BUFFER, "of storage buffers,"),
    BINDING_BASE("-fuav-binding-base", BL_RESOURCE_UAV, "and of unordered access views."),
};
// clang-format on

/* ---- Parsing and help ---- */

static bool refuse_unknown(bl_options *options, const char *word) {
    const char *kind = bl_starts_with(word, "--") ? "unsupported option" : "unknown argument";
    bl_options_refuse(options, "%s: '%s'", kind, word);
    bl_nearest nearest = bl_nearest_flag(word);
    for (const flag *f = flags; f < flags + BL_LENGTH(flags); f++)
        if (f->name) bl_offer_flag(&nearest, f->name);
    if (!nearest.name) return false;
    const char *value = strchr(word, '=');
    bool takes_value = strchr(nearest.name, '=');
    if (!nearest.distance && takes_value && !value)
        return bl_options_refuse(options, "; its value follows an equals sign: %sVALUE",
                                 nearest.name);
    return bl_options_refuse(options, "; did you mean '%s%s'?", nearest.name,
                             takes_value && value ? value + 1 : "");
}

static bool apply(call *c) {
    for (const flag *f = flags; f < flags + BL_LENGTH(flags); f++) {
        if (!f->name || !bl_match_flag(&c->line, f->name, f->shape, &c->value)) continue;
        c->flag = f;
        if (c->value || f->apply == read_limits) return f->apply(c);
        return bl_options_refuse(c->options, "argument to '%s' is missing (expected 1 value)",
                                 f->name);
    }
    return refuse_unknown(c->options, c->word);
}

bl_status bl_options_parse(bl_options *options, const char *const *words, size_t count,
                           size_t *used) {
    bl_buffer_truncate(&options->error, 0);
    call c = {.options = options};
    if (count) {
        c.line = (bl_command_line){words, words + count};
        c.word = bl_take_word(&c.line);
    }
    bool accepted = c.word ? apply(&c) : bl_options_refuse(options, "no flag was given");
    if (used) *used = count ? (size_t)(c.line.next - words) : 0;
    return bl_options_verdict(options, accepted);
}

bl_status bl_options_set(bl_options *options, const char *word) {
    return bl_options_parse(options, &word, 1, NULL);
}

static void print_flag(bl_buffer *out, const flag *f) {
    bl_buffer_print(out, "  %s%s", f->name, f->operand ? f->operand : "");
    if (!f->operand && f->choices) bl_choices_print(out, f->choices, "|");
    bl_buffer_print(out, "\n      %s\n", f->help);
}

void bl_flags_print(bl_buffer *out) {
    for (const flag *f = flags; f < flags + BL_LENGTH(flags); f++) {
        if (f->name)
            print_flag(out, f);
        else
            bl_buffer_print(out, "\n%s:\n", f->help);
    }
}
