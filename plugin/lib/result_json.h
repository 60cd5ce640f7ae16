/* What came of a compile, as the one line of JSON that editors and build tools read. */
#ifndef BL_LIB_RESULT_JSON_H
#define BL_LIB_RESULT_JSON_H

#include "source/job.h"

/* Fills in the result's `log_json`, once its status is settled. */
void bl_write_result_json(const bl_job *job);

#endif
