/* The band-limiting pass: a valid SPIR-V module in, another with the same interface out.
 *
 * It takes a module in any form, and does least work on one that is inlined and in SSA form. A
 * scope reaches into the functions that it calls only while those calls are still there. Lines in
 * messages, scopes and the report come from OpLine; uniforms are found by OpName. The output
 * carries the mark below as an OpSourceExtension, and a module with that mark is left as it is. */
#ifndef BL_PASS_H
#define BL_PASS_H

#include "rules/contract/settings.h"

#define BL_FILTERED_MARK "BANDLIMIT_filtered"

typedef enum bl_pass_status {
    BL_PASS_CHANGED,
    BL_PASS_UNCHANGED, /* nothing to filter, another stage, or unsupported (with a warning) */
    BL_PASS_BAD_INPUT,
    BL_PASS_OUT_OF_MEMORY
} bl_pass_status;

typedef struct bl_pass_message {
    bool is_error;    /* else a warning */
    const char *file; /* NULL when unknown */
    uint32_t line;    /* 0 when unknown */
    const char *text;
} bl_pass_message;

typedef struct bl_pass_output {
    bl_pass_status status;
    const uint32_t *words; /* with BL_PASS_CHANGED; may hold dead code for the optimizer */
    size_t word_count;
    const bl_pass_message *messages;
    size_t message_count;
    const char *report, *sites; /* NULL unless the settings ask */
    const char *summary;     /* with BL_PASS_CHANGED: what was found, and its cost, on one line */
    const char *comments;    /* for text: a line of comment for what each rule did; or NULL */
    struct bl_arena *memory; /* owns all of the above */
} bl_pass_output;

bl_pass_output bl_pass_run(const uint32_t *words, size_t word_count, const bl_settings *settings);
void bl_pass_output_free(bl_pass_output *output);

#endif
