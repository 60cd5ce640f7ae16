/* bandlimit: the workbench. This file only finds the command and reports its failure. */
#include "commands/commands.h"
#include "platform/process.h"
#include "support/options.h"

#include <stdio.h>
#include <string.h>

static const struct {
    const char *name, *summary;
    wb_command *run;
} COMMANDS[] = {
    {"render", "draw a shader into a picture file", wb_render_command},
    {"compare", "measure a shader's error and cost against supersampling", wb_compare_command},
    {"view", "show a shader in a window, and reload it when it is saved", wb_view_command},
    {"bench", "measure many shaders, in one table", wb_bench_command},
    {"stats", "count any shader's Radeon cycles, registers and lookups, with no scene",
     wb_stats_command},
    {"review", "show, approve and check what the compiler changes in a build", wb_review_command},
    {"tune", "search for a shader's best rules at each cost", wb_tune_command},
    {"paper", "tune the shaders of Yang and Barnes on three geometries", wb_paper_command},
    {"spectrum", "plot the spectrum of a sample pattern, a filter or a picture",
     wb_spectrum_command},
    {"diffraction", "make a diffraction material from a height field", wb_diffraction_command},
};

static void print_usage(FILE *out) {
    fputs("Usage: bandlimit COMMAND [options]\n\nCommands:\n", out);
    for (size_t i = 0; i < WB_COUNT(COMMANDS); i++)
        fprintf(out, "  %-13s%s\n", COMMANDS[i].name, COMMANDS[i].summary);
    fputs("\n'bandlimit COMMAND --help' lists a command's options.\n", out);
}

static bool refuse(const char *name, wb_error *error) {
    bl_nearest nearest = bl_nearest_to(name, strlen(name));
    for (size_t i = 0; i < WB_COUNT(COMMANDS); i++)
        bl_nearest_offer(&nearest, COMMANDS[i].name, strlen(COMMANDS[i].name));
    wb_set_error(error, "unknown command '%s'%s", name,
                 nearest.name ? "" : "; 'bandlimit --help' lists the commands");
    wb_suggest(&nearest, error);
    return false;
}

static bool dispatch(const char *name, int argc, char **argv, wb_error *error) {
    for (size_t i = 0; i < WB_COUNT(COMMANDS); i++)
        if (strcmp(name, COMMANDS[i].name) == 0) return COMMANDS[i].run(argc, argv, error);
    if (strcmp(name, "--version") == 0)
        puts("bandlimit " WB_VERSION);
    else if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0)
        print_usage(stdout);
    else
        return refuse(name, error);
    return true;
}

int main(int argc, char **argv) {
    if (!bl_start_program(&argc, &argv)) return EXIT_FAILURE;
    if (argc < 2) {
        print_usage(stderr);
        return EXIT_FAILURE;
    }
    wb_error error = {"failed"};
    if (dispatch(argv[1], argc - 2, argv + 2, &error)) return EXIT_SUCCESS;
    fflush(stdout);
    fprintf(stderr, "bandlimit: error: %s\n", error.text);
    return EXIT_FAILURE;
}
