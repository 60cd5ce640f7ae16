/* One compile: what it was given, what it has learned so far, and the result that it fills in. */
#ifndef BL_LIB_JOB_H
#define BL_LIB_JOB_H

#include "options/diagnostics.h"
#include "options/target.h"
#include "source/dialect.h"
#include "source/pragmas.h"

struct bl_result {
    bl_status status;
    bl_buffer code;
    bl_diagnostics log;
    bl_buffer report, summary, reflection, sites, log_json;
    bl_buffer dependencies, missing_files; /* lists of strings */
};

typedef struct bl_job {
    bl_compiler *compiler;
    const bl_options *options;
    bl_result *result;
    const char *path; /* as it was given */
    const char *name; /* as messages and #line show it */
    bl_buffer source; /* decoded, and in a dialect later translated; empty for a binary module */
    bool is_preprocessed; /* whether `source` has been, so that the macros of -D are done with */
    bl_buffer preprocessed;
    bl_buffer
        includes; /* each file read so far, so that every run of the front end sees the same */
    bl_buffer comments; /* for text: what each rule did, a line each */
    bl_dialect dialect;
    bl_pragmas pragmas;
    bl_target target;
    bool position_was_added;  /* whether only the filter reads gl_FragCoord */
    bool is_part_of_a_shader; /* so an #include <...> that is not found is left to the host */
    bool out_of_memory;
} bl_job;

/* Frees a buffer, remembering if it had failed. */
static inline void bl_job_release(bl_job *job, bl_buffer *buffer) {
    job->out_of_memory |= buffer->failed;
    bl_buffer_free(buffer);
}

/* Frees all that a result holds. */
void bl_clear_result(bl_result *result);
/* Says in the report, if one was asked for, why the shader is not filtered. */
void bl_report_left_alone(bl_job *job, const char *why);
/* Whether the user has pointed at this code, and so should be warned if it cannot be filtered. A
 * build that only swapped compilers must pass under -Werror wherever glslc's does. */
bool bl_is_asked_to_filter(const bl_job *job);
/* Says that the shader cannot be filtered: in the report, and as a warning if that was asked. */
void bl_give_up(bl_job *job, const char *why, const bl_buffer *detail);
/* Sets the job's target from its options and its dialect as known so far. */
bool bl_choose_target(bl_job *job, bl_diagnostics *log);
/* Whether the job's output is for OpenGL, as SPIR-V or as text. */
bool bl_targets_opengl(const bl_job *job);
/* Whether the source may have been written for WebGL, which zeroes every variable. */
bool bl_counts_on_zeroes(const bl_job *job);
/* Whether it is text in which the source's own names are legal, so bl_dialect_restore applies. */
bool bl_returns_to_dialect(const bl_job *job);

#endif
