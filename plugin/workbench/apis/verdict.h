/* The agreement between targets, for people and for scripts. */
#ifndef WB_APIS_VERDICT_H
#define WB_APIS_VERDICT_H

#include "apis/agreement.h"
#include "support/json.h"

void wb_print_agreement(const wb_agreement *agreement);
json_t *wb_agreement_json(const wb_setup *setup, const wb_agreement *agreement);

/* Writes FOLDER/COLUMN-ROUND.png for every picture that was drawn. */
bool wb_save_agreement_pictures(const char *folder, const wb_agreement *agreement, wb_error *error);

#endif
