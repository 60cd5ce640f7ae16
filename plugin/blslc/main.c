/* blslc: glslc's command line over the Bandlimit library. */
#include "arguments.h"
#include "help.h"
#include "platform/paths.h"
#include "platform/process.h"
#include "watch.h"

#include <stdlib.h>

static bool compile_all(const command *c, reporter *errors) {
    builder b = {c, must(bl_compiler_create()), errors};
    if (c->watch) watch(&b);
    bool ok = c->watch || build_all(&b);
    report_totals(errors);
    bl_compiler_destroy(b.compiler);
    return ok;
}

static bool run(const command *c, reporter *errors) {
    switch (c->action) {
    case SHOW_HELP: return print_help(errors->program);
    case SHOW_VERSION: return print_topic(BL_TOPIC_VERSION);
    case SHOW_LIMITS: return print_topic(BL_TOPIC_LIMITS);
    default: return compile_all(c, errors);
    }
}

int main(int argc, char **argv) {
    if (!bl_start_program(&argc, &argv)) return EXIT_FAILURE;
    reporter errors = {.program = bl_file_name(argv[0]), .stream = stderr};
    string_list words = {0};
    command c = {0};
    bool ok = expand_arguments(argv + 1, (size_t)argc - 1, &words, &errors) &&
              parse_command(&words, &c, &errors) && run(&c, &errors);
    free_command(&c);
    list_free(&words);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
