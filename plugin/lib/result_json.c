/* The pass gives only text, so what was filtered is read back from its summary and its report. */
#include "result_json.h"

#include "base/json.h"
#include "base/text.h"

#include <string.h>

#define FILTERED "filtered "
#define COSTS "; costs "

static void add_once(json_t *list, json_t *text) {
    for (size_t i = 0; i < json_array_size(list); i++) {
        if (!json_equal(json_array_get(list, i), text)) continue;
        json_decref(text);
        return;
    }
    json_array_append_new(list, text);
}

/* Reads such as "2.25x", and gives what follows. */
static const char *read_multiple(const char *text, double *value) {
    char number[16] = "";
    size_t length = strspn(text, "0123456789.");
    if (length < sizeof number) memcpy(number, text, length);
    bl_parse_ratio(number, value);
    return text + length;
}

/* A summary has "filtered A, B; costs 1.50x to 2.25x ..." for each entry point or function. The
 * cost is that of the dearest. */
static json_t *filtered_json(const char *summary) {
    if (!*summary) return json_null();
    json_t *what = json_array();
    double cost[2] = {0};
    for (const char *at = summary, *end; (at = strstr(at, FILTERED)) && (end = strstr(at, COSTS));
         at = end) {
        for (at += strlen(FILTERED); at < end; at += strcspn(at, ",;") + strlen(", "))
            add_once(what, bl_json_text(at, strcspn(at, ",;")));
        double least = 0;
        const char *upper = bl_after(read_multiple(end + strlen(COSTS), &least), "x to ");
        double most = least;
        if (upper) read_multiple(upper, &most);
        if (most > cost[1]) cost[0] = least, cost[1] = most;
    }
    return json_pack("{s:o, s:[f, f]}", "what", what, "cost", cost[0], cost[1]);
}

void bl_write_result_json(const bl_job *job) {
    bl_result *r = job->result;
    bool ok = r->status == BL_OK;
    json_t *json = bl_diagnostics_to_json(&r->log, job->path, &r->dependencies, ok);
    bool says_more = ok && job->options->settings.summary;
    if (says_more)
        json_object_set_new(json, "filtered", filtered_json(bl_buffer_text(&r->summary)));
    if (says_more && job->options->settings.report)
        json_object_set_new(json, "report",
                            bl_report_to_json(&r->report, job->path, &r->dependencies));
    bl_json_write(&r->log_json, json, JSON_COMPACT | JSON_REAL_PRECISION(10));
}
