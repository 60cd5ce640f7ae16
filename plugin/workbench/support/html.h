/* A page is an asset with one JSON object pasted in. Its script builds everything from that object
 * as text nodes, so the only thing to escape is a '<' that could end the element. */
#ifndef WB_SUPPORT_HTML_H
#define WB_SUPPORT_HTML_H

#include "support/image.h"
#include "support/json.h"

/* A PNG, as a data: URL. */
json_t *wb_picture_url(const wb_image *picture);

/* Writes the asset with `data` in place of its @DATA@, and releases `data`. */
bool wb_save_html(const char *path, const char *asset, json_t *data, wb_error *error);

#endif
