/* A response file, the flags in it, and the names that they lead to. No file is opened. */
#include "arguments.h"
#include "fuzz.h"
#include "names.h"

#include <stdlib.h>
#include <string.h>

/* -flimit-file would read a path of the fuzzer's choosing. What it parses, -flimit= does too. */
static bool reads_a_file(const string_list *words) {
    for (size_t i = 0; i < words->count; i++)
        if (strncmp(words->items[i], "-flimit-file", strlen("-flimit-file")) == 0) return true;
    return false;
}

static void use(const command *c) {
    for (size_t i = 0; i < c->input_count && i < 4; i++) {
        bl_options_destroy(options_for(c, &c->inputs[i]));
        free(output_path(c, &c->inputs[i]));
        free(depfile_path(c, &c->inputs[i]));
        free(make_rule(c, &c->inputs[i], NULL));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *said = NULL;
    size_t said_size = 0;
    reporter errors = {.program = "blslc", .stream = must(open_memstream(&said, &said_size))};
    string_list words = {0};
    command c = {0};
    bool parsed = split_words((const char *)data, size, size % 2, &words) && !reads_a_file(&words);
    bool accepted = parsed && parse_command(&words, &c, &errors);
    if (accepted) use(&c);
    fclose(errors.stream);
    if (parsed && !accepted && !said_size) abort();
    free(said);
    free_command(&c);
    list_free(&words);
    return 0;
}
