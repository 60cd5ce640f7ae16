/* A comparison as one picture: plain, band-limited, supersampled and the truth side by side, each
 * over its error map. The comparison needs its pictures. */
#ifndef WB_REPORT_SHEET_H
#define WB_REPORT_SHEET_H

#include "measure/comparison.h"

bool wb_save_sheet(const char *path, const wb_comparison *comparison, wb_error *error);

#endif
