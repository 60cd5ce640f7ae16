/* A comparison as one web page that needs no other file. The comparison needs its pictures. */
#ifndef WB_REPORT_PAGE_H
#define WB_REPORT_PAGE_H

#include "measure/comparison.h"

bool wb_save_page(const char *path, const wb_renderer *renderer, const wb_method *method,
                  const wb_comparison *comparison, wb_error *error);

#endif
