/* Keeping filtered ESSL 1.00 usable wherever the plain shader is.
 *
 * Browsers enforce Appendix A of that language, which allows only counted loops and constant
 * indices, and offer derivatives only as an extension. So filtered text that breaks a rule gives
 * way to the plain text, and text that needs a new extension holds the plain text as its #else.
 * That also serves a device with no highp. */
#ifndef BL_LIB_WEBGL1_H
#define BL_LIB_WEBGL1_H

#include "source/job.h"

/* Whether the module is filtered and is to be written as ESSL 1.00. */
bool bl_webgl1_applies(const bl_job *job, const bl_buffer *module);
/* Amends the job's result, given whether its text was `written` and the result of the same compile
 * without filtering, which it destroys. Returns whether there is text now. */
bool bl_webgl1_settle(bl_job *job, bool written, bl_result *plain);

/* Whether a fragment shader is ESSL 1.00 within Appendix A. If not, adds the first fault to `why`.
 */
bool bl_webgl1_accepts(const char *text, bl_buffer *why);

#endif
