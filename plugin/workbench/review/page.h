/* The page on which a team decides: assets/review.html, with the most pressing shaders first. */
#ifndef WB_REVIEW_PAGE_H
#define WB_REVIEW_PAGE_H

#include "review/survey.h"

/* `config` is the config file's path, for the page to name. */
bool wb_save_review(const char *path, const wb_survey *survey, const char *config, wb_error *error);

#endif
