#include "command.h"

#include "base/flag.h"
#include "base/text.h"
#include "platform/paths.h"

#include <stdlib.h>
#include <string.h>

typedef struct parser {
    command *command;
    reporter *errors;
    bl_options *trial; /* checks each of the library's flags as it comes */
    bl_command_line line;
} parser;

static const char *nearest_own_flag(const char *word);

/* Hands the library a flag from up to `count` words. Returns how many it took, or 0. */
static size_t forward(parser *p, const char *const *words, size_t count) {
    size_t used = 0;
    bl_status status = bl_options_parse(p->trial, words, count, &used);
    const char *message = bl_options_error(p->trial);
    bool is_unknown = bl_starts_with(message, "unknown argument") ||
                      bl_starts_with(message, "unsupported option");
    const char *meant = is_unknown && !strchr(message, ';') ? nearest_own_flag(words[0]) : NULL;
    if (meant) return complain(p->errors, "%s; did you mean '%s'?", message, meant);
    if (status != BL_OK) return complain(p->errors, "%s", message);
    if (*message) caution(p->errors, message);
    p->command->flags[p->command->flag_count++] = (library_flag){words, used};
    return used;
}

static bool forward_current(parser *p) {
    size_t used = forward(p, p->line.next - 1, (size_t)(p->line.end - p->line.next) + 1);
    if (used) p->line.next += used - 1;
    return used > 0;
}

/* ---- Our own flags. Each gets its value, as bl_match_flag gives it. ---- */

static bool set_output(parser *p, const char *path) {
    p->command->output = path && *path ? path : NULL;
    return path || complain(p->errors, "argument to '-o' is missing (expected 1 value)");
}

static bool set_depfile(parser *p, const char *value) {
    p->command->depfile = value;
    return p->command->depfile ||
           complain(p->errors, "missing dependency info filename after '-MF'");
}

static bool set_depfile_target(parser *p, const char *value) {
    p->command->depfile_target = value;
    return p->command->depfile_target ||
           complain(p->errors, "missing dependency info target after '-MT'");
}

static bool set_depfile_mode(parser *p, const char *value) {
    static const char *const implied[] = {"-E", "-w"};
    (void)value;
    if (p->command->depfile_mode)
        return complain(
            p->errors,
            "both -M (or -MM) and -MD are specified. Only one should be used at one time.");
    p->command->depfile_mode =
        strcmp(p->line.next[-1], "-MD") == 0 ? DEPFILE_BESIDE : DEPFILE_INSTEAD;
    if (p->command->depfile_mode == DEPFILE_BESIDE) return true;
    p->command->preprocess_only = true;
    return forward(p, implied, 1) && forward(p, implied + 1, 1);
}

static bool set_format(parser *p, const char *value) {
    static const char *const names[] = {
        [FORMAT_BINARY] = "bin", [FORMAT_NUMBERS] = "num", [FORMAT_C] = "c"};
    for (word_format f = FORMAT_BINARY; f <= FORMAT_C; f++) {
        if (strcmp(value, names[f]) != 0) continue;
        p->command->format = f;
        return true;
    }
    if (strcmp(value, "wgsl") == 0)
        return complain(p->errors, "can't output WGSL: %s was built without WGSL output support",
                        p->errors->program);
    return complain(p->errors, "invalid value '%s' in '-mfmt=%s'", value, value);
}

static bool set_diagnostics(parser *p, const char *value) {
    p->errors->json = strcmp(value, "json") == 0;
    return p->errors->json || strcmp(value, "text") == 0 ||
           complain(p->errors,
                    "invalid value '%s' in '--diagnostics=%s'; valid values are text, json", value,
                    value);
}

/* The library makes the text; where it goes is our business. */
static bool ask_for_text(parser *p, const char *value, const char *const *flag, const char **path) {
    *path = value;
    return forward(p, flag, 1);
}

static bool ask_for_report(parser *p, const char *value) {
    static const char *const flag = "-fbandlimit-report";
    return ask_for_text(p, value, &flag, &p->command->report);
}

static bool ask_for_trace(parser *p, const char *value) {
    (void)value;
    if (!p->command->report) p->command->report = "";
    return forward_current(p);
}

static bool ask_for_sites(parser *p, const char *value) {
    static const char *const flag = "-fbandlimit-sites";
    return ask_for_text(p, value, &flag, &p->command->sites);
}

static bool ask_for_reflection(parser *p, const char *value) {
    static const char *const flag = "--reflect";
    return ask_for_text(p, value, &flag, &p->command->reflection);
}

/* These change the output's name, so we take note of them on their way to the library. */
static bool note_language(parser *p, const char *value) {
    const char *word = p->line.next[-1];
    if (strcmp(word, "-E") == 0) p->command->preprocess_only = true;
    if (strcmp(word, "-S") == 0) p->command->assembly = true;
    p->command->names_language |= *value != 0;
    if (*value) p->command->emit = strcmp(value, "spv") == 0 ? NULL : value;
    return forward_current(p);
}

static bool note_functions(parser *p, const char *value) {
    (void)value;
    p->command->functions = true;
    return forward_current(p);
}

static bool set_switch(parser *p, const char *value) {
    (void)value;
    *(strcmp(p->line.next[-1], "-c") == 0 ? &p->command->separately : &p->command->watch) = true;
    return true;
}

typedef struct own_flag {
    const char *name;
    const char *operand; /* for help */
    bool (*apply)(parser *, const char *value);
    bl_flag_shape shape;
    action action;    /* for those with nothing to apply */
    const char *help; /* NULL if another line has it */
} own_flag;

// clang-format off
static const own_flag own_flags[] = {
    {"-o", " FILE", set_output, BL_FLAG_OR_NEXT,
     .help = "Write here; - is standard output. Default a.spv."},
    {"-c", NULL, set_switch, BL_FLAG_ALONE, .help = "Compile each input to a file named after it."},
    {"-mfmt=", "bin|num|c", set_format, BL_FLAG_JOINED,
     .help = "SPIR-V as bytes, hex words or a C initializer."},
    {"-M", NULL, set_depfile_mode, BL_FLAG_ALONE,
     .help = "Write only a make rule that lists the files read."},
    {"-MM", NULL, set_depfile_mode, BL_FLAG_ALONE, .help = "The same."},
    {"-MD", NULL, set_depfile_mode, BL_FLAG_ALONE,
     .help = "Compile, and write that rule to OUTPUT.d."},
    {"-MF", " FILE", set_depfile, BL_FLAG_OR_NEXT, .help = "Write the rule here."},
    {"-MT", " TARGET", set_depfile_target, BL_FLAG_OR_NEXT, .help = "Name the rule's target."},
    {"--watch", NULL, set_switch, BL_FLAG_ALONE,
     .help = "Compile again whenever a file that was read changes."},
    {"--diagnostics=", "text|json", set_diagnostics, BL_FLAG_JOINED,
     .help = "The form of errors and warnings."},
    {"-fbandlimit-report", "[=FILE]", ask_for_report, BL_FLAG_MAYBE_EQUALS,
     .help = "Write the report here. Default: standard error."},
    {"-fbandlimit-sites", "[=FILE]", ask_for_sites, BL_FLAG_MAYBE_EQUALS,
     .help = "Write the sites here. Default: standard output."},
    {"--reflect", "[=FILE]", ask_for_reflection, BL_FLAG_MAYBE_EQUALS,
     .help = "Write the reflection here. Default: standard output."},
    {"--show-limits", .action = SHOW_LIMITS, .help = "List what -flimit can set."},
    {"--version", .action = SHOW_VERSION, .help = "Print the version."},
    {"--help", .action = SHOW_HELP, .help = "Print this help; -h does too."},
    {"-h", .action = SHOW_HELP},
    {"-fbandlimit-trace", .apply = ask_for_trace},
    {"--function", .apply = note_functions, .shape = BL_FLAG_MAYBE_EQUALS},
    {"-E", .apply = note_language},
    {"-S", .apply = note_language},
    {"--emit=", .apply = note_language, .shape = BL_FLAG_JOINED},
    {.name = NULL},
};
// clang-format on

static const char *nearest_own_flag(const char *word) {
    bl_nearest nearest = bl_nearest_flag(word);
    for (const own_flag *f = own_flags; f->name; f++) bl_offer_flag(&nearest, f->name);
    return nearest.name;
}

void print_own_flags(FILE *stream) {
    for (const own_flag *f = own_flags; f->name; f++)
        if (f->help)
            fprintf(stream, "  %s%s\n      %s\n", f->name, f->operand ? f->operand : "", f->help);
}

/* ---- The whole line ---- */

static bool reads_stdin(const command *c) {
    for (size_t i = 0; i < c->input_count; i++)
        if (strcmp(c->inputs[i].path, "-") == 0) return true;
    return false;
}

static bool add_input(parser *p, const char *path) {
    command *c = p->command;
    if (strcmp(path, "-") == 0 && reads_stdin(c))
        return complain(p->errors,
                        "specifying standard input \"-\" as input more than once is not allowed.");
    c->inputs[c->input_count++] = (input){path, c->flag_count};
    return true;
}

static bool parse_word(parser *p) {
    const char *word = *p->line.next++, *value;
    if (!bl_is_flag(word)) return add_input(p, word);
    for (const own_flag *f = own_flags; f->name; f++) {
        if (!bl_match_flag(&p->line, f->name, f->shape, &value)) continue;
        p->command->action = f->action;
        return !f->apply || f->apply(p, value);
    }
    /* glslc complains of a bare -D, and carries on. */
    return forward_current(p) || strcmp(word, "-D") == 0;
}

static bool names_file(const char *path) {
    return path && *path && strcmp(path, "-") != 0;
}

static const char *fault_in_inputs(const command *c) {
    if (!c->input_count) return "no input files";
    if (c->watch && reads_stdin(c)) return "--watch needs files, and cannot read standard input";
    if (c->input_count == 1) return NULL;
    if (!c->separately && !c->assembly && !c->preprocess_only)
        return "linking multiple files is not supported yet. Use -c to compile files individually.";
    if (c->preprocess_only ? names_file(c->output) : c->output != NULL)
        return "cannot specify -o when generating multiple output files";
    if (names_file(c->reflection) || names_file(c->sites) || names_file(c->report))
        return "a report, sites or reflection file holds one shader, so only one input file is "
               "allowed";
    return NULL;
}

static const char *fault_in_depfile(const command *c) {
    if (!c->depfile && !c->depfile_target) return NULL;
    if (!c->depfile_mode) return "to generate dependencies you must specify either -M (-MM) or -MD";
    if (c->input_count == 1) return NULL;
    return "to specify dependency info file name or dependency info target, only one input file is "
           "allowed.";
}

static bool check(const command *c, reporter *errors) {
    static const char *const formats[] = {"", "binary", "list of hex numbers",
                                          "C-style initializer list"};
    const char *fault = fault_in_inputs(c);
    if (!fault) fault = fault_in_depfile(c);
    if (fault) return complain(errors, "%s", fault);
    if (c->format && (c->preprocess_only || c->assembly))
        return complain(errors, "cannot emit output as a %s when only preprocessing the source",
                        formats[c->format]);
    if (c->functions && (c->format || c->assembly))
        return complain(errors, "%s applies to SPIR-V, not to --function",
                        c->format ? "-mfmt" : "-S");
    if (c->emit && (c->format || c->assembly))
        return complain(errors, "%s applies to SPIR-V, not to --emit=%s",
                        c->format ? "-mfmt" : "-S", c->emit);
    return true;
}

/* glslc writes SPIR-V whatever the output is called, and so do we. */
static void note_misleading_name(const parser *p) {
    static const char *const languages[][2] = {{".metal", "msl"},
                                               {".msl", "msl"},
                                               {".hlsl", "hlsl"},
                                               {".essl", "essl"},
                                               {".glsl", "glsl"}};
    const command *c = p->command;
    if (!c->output || c->names_language || c->functions || c->preprocess_only || c->assembly ||
        c->format)
        return;
    for (size_t i = 0; i < BL_LENGTH(languages); i++) {
        if (!bl_has_extension(c->output, languages[i][0])) continue;
        char *text = format("'%s' gets SPIR-V, as with glslc; for text, add --emit=%s", c->output,
                            languages[i][1]);
        note(p->errors, text);
        free(text);
    }
}

bool parse_command(const string_list *words, command *out, reporter *errors) {
    *out = (command){.inputs = must(calloc(words->count + 1, sizeof(input))),
                     .flags = must(calloc(words->count + 1, sizeof(library_flag)))};
    if (!words->count) return check(out, errors);
    errors->json = list_has(words, "--diagnostics=json");
    const char *const *first = (const char *const *)words->items;
    parser p = {out, errors, must(bl_options_create()), {first, first + words->count}};
    bool ok = true;
    while (ok && out->action == COMPILE && p.line.next < p.line.end) ok = parse_word(&p);
    bl_options_destroy(p.trial);
    bool lacks_last_value =
        !ok && p.line.next == p.line.end &&
        (strcmp(p.line.end[-1], "-x") == 0 || strcmp(p.line.end[-1], "-I") == 0);
    if (lacks_last_value) check(out, errors); /* as glslc does */
    if (!ok || out->action != COMPILE) return ok;
    note_misleading_name(&p);
    return check(out, errors);
}

void free_command(command *c) {
    free(c->inputs);
    free(c->flags);
}

bool flag_applies(const command *c, size_t index, const input *file) {
    const char *flag = c->flags[index].words[0];
    bool is_for_later_files = bl_starts_with(flag, "-fshader-stage=") ||
                              bl_starts_with(flag, "-fentry-point=") || bl_starts_with(flag, "-x");
    return index < file->flags_before || !is_for_later_files;
}

bl_options *options_for(const command *c, const input *file) {
    bl_options *options = must(bl_options_create());
    for (size_t i = 0; i < c->flag_count; i++) {
        const library_flag *flag = &c->flags[i];
        if (!flag_applies(c, i, file)) continue;
        if (bl_options_parse(options, flag->words, flag->count, NULL) == BL_OUT_OF_MEMORY)
            must(NULL);
    }
    return options;
}
