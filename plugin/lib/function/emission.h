/* From a shader that the library made up around some functions, to SPIRV-Cross's text of it. */
#ifndef BL_LIB_EMISSION_H
#define BL_LIB_EMISSION_H

#include "function/harness.h"

typedef struct bl_emission {
    bl_buffer text;     /* empty if nothing was filtered */
    bl_buffer comments; /* what each rule did, a line each */
    bl_buffer report, summary;
    bool reads_position, reads_textures; /* before it was filtered */
} bl_emission;

/* Filters the harness. In the text, each name that the host gave to a uniform, an input or a member
 * has BL_NAME_PREFIX, and the outputs are plain globals. Returns false if it logged an error. */
bool bl_emit_filtered(bl_harness *harness, bool wants_report, bl_emission *out,
                      bl_diagnostics *log);
/* How many a pixel takes; 0 for closed forms. */
unsigned bl_samples_in(const bl_emission *emission);
/* The function that holds the code in the text. */
bl_token bl_emitted_main(const bl_unit *unit);
void bl_free_emission(bl_job *job, bl_emission *emission);

/* Whether the front end takes the harness as it is. */
bool bl_compiles(const bl_harness *harness, bl_diagnostics *log);
/* Gives the job's result the module of a shader that draws the function as it is. */
bool bl_compile_preview(const bl_harness *harness);
/* Writes a shader in the unit's language, whose text it takes, in the job's target language. */
bool bl_emit_unfiltered(const bl_unit *unit, bl_buffer *source, bl_buffer *text);

#endif
