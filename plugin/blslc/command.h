/* What a command line asks for. The flags about files are read here; the rest go to the library. */
#ifndef BLSLC_COMMAND_H
#define BLSLC_COMMAND_H

#include "io.h"
#include "report.h"

typedef enum action { COMPILE, SHOW_HELP, SHOW_VERSION, SHOW_LIMITS } action;
typedef enum word_format { FORMAT_UNSET, FORMAT_BINARY, FORMAT_NUMBERS, FORMAT_C } word_format;
typedef enum depfile_mode { DEPFILE_NONE, DEPFILE_INSTEAD, DEPFILE_BESIDE } depfile_mode;

typedef struct input {
    const char *path;
    size_t flags_before; /* how many of the library's flags precede it */
} input;

/* One flag for the library: `count` words. */
typedef struct library_flag {
    const char *const *words;
    size_t count;
} library_flag;

/* The strings belong to the list of words that was parsed. */
typedef struct command {
    action action;
    input *inputs;
    size_t input_count;
    library_flag *flags;
    size_t flag_count;

    const char *output; /* NULL: named after the input */
    const char *emit;   /* NULL for SPIR-V */
    bool separately, preprocess_only, assembly, watch;
    bool functions, names_language; /* with --function, and with --emit */
    word_format format;
    depfile_mode depfile_mode;
    const char *depfile, *depfile_target;
    /* NULL when not asked for; "" for the default stream. */
    const char *report, *sites, *reflection;
} command;

/* Complains and returns false if the words make no sense. Free the command either way. */
bool parse_command(const string_list *words, command *out, reporter *errors);
void free_command(command *c);
/* Whether the library's flag at this index governs the file. */
bool flag_applies(const command *c, size_t index, const input *file);
/* The caller destroys the options. */
bl_options *options_for(const command *c, const input *file);
void print_own_flags(FILE *stream);

#endif
