/* The commands. Each has a file in this folder and a line in the table in main.c. */
#ifndef WB_COMMANDS_COMMANDS_H
#define WB_COMMANDS_COMMANDS_H

#include "support/error.h"

/* `argv` starts after the command's name. On false, `main` prints the error and exits with 1. */
typedef bool wb_command(int argc, char **argv, wb_error *error);

wb_command wb_render_command;
wb_command wb_compare_command;
wb_command wb_apis_command; /* compare --apis */
wb_command wb_view_command; /* in view/ */
wb_command wb_bench_command;
wb_command wb_stats_command;
wb_command wb_review_command; /* in review/ */
wb_command wb_tune_command;
wb_command wb_paper_command;
wb_command wb_spectrum_command;
wb_command wb_diffraction_command;

#endif
