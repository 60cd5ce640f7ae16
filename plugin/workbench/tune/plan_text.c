#include "tune/plan_text.h"

#include "support/files.h"
#include "support/memory.h"

#include <string.h>

enum { CHOICE_DIGITS = 9, NOTE_DIGITS = 6 };

typedef struct entry {
    const wb_site *site;
    wb_gene gene;
} entry;

static void put_json(wb_bytes *text, const json_t *value, size_t digits) {
    char *words = json_dumps(value, JSON_ENCODE_ANY | JSON_REAL_PRECISION(digits));
    wb_bytes_print(text, "%s", words);
    free(words);
}

static void put_fields(wb_bytes *text, const json_t *object, const char *indent) {
    json_t *fields = (json_t *)object;
    for (void *at = json_object_iter(fields); at; at = json_object_iter_next(fields, at)) {
        wb_bytes_print(text, "%s\"%s\": ", indent, json_object_iter_key(at));
        put_json(text, json_object_iter_value(at), NOTE_DIGITS);
        wb_bytes_print(text, ",\n");
    }
}

static int by_line_and_gene(const entry *a, const entry *b) {
    int order = strcmp(a->site->file, b->site->file);
    if (order) return order;
    if (a->site->line != b->site->line) return a->site->line < b->site->line ? -1 : 1;
    return (a->gene > b->gene) - (a->gene < b->gene);
}

static int in_file_order(const void *left, const void *right) {
    const entry *a = left, *b = right;
    int order = by_line_and_gene(a, b);
    return order ? order : (a->site > b->site) - (a->site < b->site);
}

static json_t *line_head(const wb_genetics *genetics, entry first) {
    (void)genetics;
    return json_pack("{ss si}", "file", first.site->file, "line", (int)first.site->line);
}

static json_t *rule_head(const wb_genetics *genetics, entry first) {
    json_t *head =
        json_pack("{so}", "at", json_sprintf("%s:%u", first.site->file, first.site->line));
    json_object_update_new(head, json_deep_copy(wb_choice_of(genetics, first.gene)));
    return head;
}

/* One object for each line and gene, with the keys of its sites. */
static void put_groups(wb_bytes *text, const wb_genetics *genetics, entry *entries, size_t count,
                       json_t *(*head)(const wb_genetics *, entry), const char *indent) {
    qsort(entries, count, sizeof *entries, in_file_order);
    for (size_t first = 0, end = 0; first < count; first = end) {
        json_t *group = head(genetics, entries[first]), *keys = json_array();
        for (; end < count && !by_line_and_gene(&entries[first], &entries[end]); end++)
            json_array_append_new(keys, json_string(entries[end].site->key));
        json_object_set_new(group, "keys", keys);
        wb_bytes_print(text, "%s", indent);
        put_json(text, group, CHOICE_DIGITS);
        wb_bytes_print(text, "%s", end < count ? ",\n" : "\n");
        json_decref(group);
    }
}

/* A smooth value with no rule is as the default plan has it too. */
static bool matters(const wb_genetics *genetics, const wb_genome *genome, size_t i) {
    return genome->read[i] && (genetics->sites[i].is_rough || genome->genes[i] != WB_GENE_NONE);
}

static void put_point(wb_bytes *text, const wb_genetics *genetics, const wb_plan_point *point,
                      entry *entries) {
    size_t count = 0;
    for (size_t i = 0; i < genetics->count; i++)
        if (!genetics->sites[i].is_governed &&
            (!point->only_read || matters(genetics, point->genome, i)))
            entries[count++] = (entry){&genetics->sites[i], point->genome->genes[i]};
    wb_bytes_print(text, "    {\n");
    put_fields(text, point->figures, "      ");
    wb_bytes_print(text, "      \"rules\": [\n");
    put_groups(text, genetics, entries, count, rule_head, "        ");
    wb_bytes_print(text, "      ]\n    }");
}

char *wb_plan_text(const wb_genetics *genetics, const json_t *notes, const wb_plan_point *points,
                   size_t count) {
    wb_bytes text = {0};
    entry *entries = wb_alloc(genetics->count, sizeof *entries);
    json_t *head = json_pack("{sO}", "version", json_object_get(genetics->listing, "plan_version"));
    json_object_update(head, (json_t *)notes);
    wb_bytes_print(&text, "{\n");
    put_fields(&text, head, "  ");
    wb_bytes_print(&text, "  \"points\": [\n");
    for (size_t i = 0; i < count; i++) {
        put_point(&text, genetics, &points[i], entries);
        wb_bytes_print(&text, "%s", i + 1 < count ? ",\n" : "\n");
    }
    wb_bytes_print(&text, "  ],\n  \"sites\": [\n");
    for (size_t i = 0; i < genetics->count; i++)
        entries[i] = (entry){&genetics->sites[i], WB_GENE_NONE};
    put_groups(&text, genetics, entries, genetics->count, line_head, "    ");
    wb_bytes_print(&text, "  ]\n}\n");
    json_decref(head);
    free(entries);
    return text.data;
}
