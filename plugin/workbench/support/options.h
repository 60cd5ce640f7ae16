/* Command lines. One table of options drives both parsing and --help. */
#ifndef WB_SUPPORT_OPTIONS_H
#define WB_SUPPORT_OPTIONS_H

#include "base/spelling.h"
#include "support/memory.h"

#include <stddef.h>

/* Reads an option's text into its field. The message need not name the option. */
typedef bool wb_option_reader(void *field, const char *text, wb_error *error);

typedef struct wb_option {
    const char *name;  /* with its dashes; NULL ends a table */
    const char *value; /* as help shows it; NULL for a switch */
    const char *help;
    wb_option_reader *read;
    size_t offset; /* of the field in the group's target */
} wb_option;

wb_option_reader wb_read_switch; /* bool, set to true */
wb_option_reader wb_read_text;   /* const char *, borrowed */
wb_option_reader wb_read_list;   /* wb_strings, added to */
wb_option_reader wb_read_number; /* double, finite */
wb_option_reader wb_read_count;  /* unsigned, from 1 to 2^20 */

/* The place of `text` among the words of `choices`, which spaces part; or -1. */
int wb_read_choice(const char *choices, const char *text, wb_error *error);

/* Up to `most` finite numbers, between commas or spaces. Returns 0 if the text is anything else. */
size_t wb_parse_numbers(const char *text, double *numbers, size_t most);

typedef struct wb_option_group {
    const char *title;
    const wb_option *options;
    void *target;
    bool deferred; /* the options are not read, but listed among the arguments for later */
} wb_option_group;

typedef struct wb_arguments {
    wb_strings files;    /* what is not an option */
    wb_strings flags;    /* the words of the compiler's flags */
    wb_strings settings; /* the options of deferred groups, as name then value */
} wb_arguments;

typedef struct wb_syntax {
    const char *usage;       /* "render SHADER [options]" */
    const char *description; /* a paragraph for --help */
    const wb_option_group *groups;
    size_t group_count;
    bool compiler_flags; /* whether other options are blslc's, or mistakes */
    bool (*run)(void *request, wb_arguments *arguments, wb_error *error);
} wb_syntax;

/* Reads the words after the command's name, and answers --help or runs the command. Then frees the
 * arguments, and the lists that wb_read_list filled. */
bool wb_run_command(const wb_syntax *syntax, void *request, int argc, char **argv, wb_error *error);

/* Adds "; did you mean 'NAME'?" to the error, if a name is near. */
void wb_suggest(const bl_nearest *nearest, wb_error *error);

/* Fails unless there is exactly one file, which the message calls `what`. */
bool wb_expect_one_file(const wb_arguments *arguments, const char *what, wb_error *error);

const wb_option *wb_find_option(const wb_option *options, const char *name);
bool wb_apply_option(const wb_option *option, void *target, const char *text, wb_error *error);

#endif
