#include "support/options.h"

#include "base/flag.h"

#include <bandlimit.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { LARGEST_COUNT = 1 << 20, HELP_COLUMN = 26 };

bool wb_read_switch(void *field, const char *text, wb_error *error) {
    (void)text, (void)error;
    *(bool *)field = true;
    return true;
}

bool wb_read_text(void *field, const char *text, wb_error *error) {
    *(const char **)field = text;
    return *text || wb_fail(error, "the value is empty");
}

bool wb_read_list(void *field, const char *text, wb_error *error) {
    (void)error;
    wb_strings_add(field, "%s", text);
    return true;
}

size_t wb_parse_numbers(const char *text, double *numbers, size_t most) {
    size_t count = 0;
    while (*text) {
        char *end;
        double number = strtod(text, &end);
        size_t gap = strspn(end, ", ");
        if (end == text || (*end && !gap) || count == most || !(fabs(number) < 3e38)) return 0;
        numbers[count++] = number;
        text = end + gap;
    }
    return count;
}

bool wb_read_number(void *field, const char *text, wb_error *error) {
    return wb_parse_numbers(text, field, 1) || wb_fail(error, "'%s' is not a number", text);
}

bool wb_read_count(void *field, const char *text, wb_error *error) {
    double number;
    if (!wb_parse_numbers(text, &number, 1) || number < 1 || number > LARGEST_COUNT ||
        number != floor(number))
        return wb_fail(error, "'%s' is not a whole number from 1 to %d", text, LARGEST_COUNT);
    *(unsigned *)field = (unsigned)number;
    return true;
}

int wb_read_choice(const char *choices, const char *text, wb_error *error) {
    wb_strings words = wb_split(choices, " ");
    int place = (int)words.count - 1;
    while (place >= 0 && strcmp(words.items[place], text) != 0) place--;
    char *others = wb_strings_join(&(wb_strings){words.items, words.count - 1}, ", ");
    if (place < 0)
        wb_set_error(error, "'%s' is not %s or %s", text, others, words.items[words.count - 1]);
    free(others);
    wb_strings_free(&words);
    return place;
}

const wb_option *wb_find_option(const wb_option *options, const char *name) {
    for (; options->name; options++)
        if (strcmp(options->name, name) == 0) return options;
    return NULL;
}

bool wb_apply_option(const wb_option *option, void *target, const char *text, wb_error *error) {
    return option->read((char *)target + option->offset, text, error) ||
           wb_fail(error, "%s: %s", option->name, error->text);
}

static void print_help(const wb_syntax *syntax) {
    printf("Usage: bandlimit %s\n\n%s\n", syntax->usage, syntax->description);
    for (size_t i = 0; i < syntax->group_count; i++) {
        printf("\n%s:\n", syntax->groups[i].title);
        for (const wb_option *option = syntax->groups[i].options; option->name; option++) {
            int width = printf("  %s %s", option->name, option->value ? option->value : "");
            printf("%*s%s\n", width < HELP_COLUMN ? HELP_COLUMN - width : 1, "", option->help);
        }
    }
    if (syntax->compiler_flags)
        puts("\nAny flag of blslc, such as -D, -I or -fbandlimit-quality, goes to the compiler.");
}

static bool read_option(const wb_option_group *group, const wb_option *option, const char *word,
                        const char *text, wb_strings *settings, wb_error *error) {
    if (!option->value && strchr(word, '='))
        return wb_fail(error, "%s takes no value", option->name);
    if (!text) return wb_fail(error, "%s needs a value: %s", option->name, option->value);
    if (!group->deferred) return wb_apply_option(option, group->target, text, error);
    wb_strings_add(settings, "%s", option->name);
    wb_strings_add(settings, "%s", text);
    return true;
}

/* The compiler says whether the word just taken is a flag, and how many more belong to it. */
static bool read_compiler_flag(bl_command_line *words, wb_strings *flags, wb_error *error) {
    bl_options *options = bl_options_create();
    if (!options) return wb_fail(error, "out of memory");
    size_t used = 0;
    words->next--;
    bool known = bl_options_parse(options, words->next, (size_t)(words->end - words->next),
                                  &used) == BL_OK ||
                 wb_fail(error, "%s", bl_options_error(options));
    bl_options_destroy(options);
    while (known && used--) wb_strings_add(flags, "%s", *words->next++);
    return known;
}

void wb_suggest(const bl_nearest *nearest, wb_error *error) {
    if (nearest->name) wb_set_error(error, "%s; did you mean '%s'?", error->text, nearest->name);
}

static bool read_dashed(const wb_syntax *syntax, const char *word, bl_command_line *words,
                        wb_arguments *arguments, wb_error *error) {
    bl_nearest nearest = bl_nearest_flag(word);
    for (size_t i = 0; i < syntax->group_count; i++) {
        const wb_option_group *group = &syntax->groups[i];
        for (const wb_option *option = group->options; option->name; option++) {
            bl_flag_shape shape = option->value ? BL_FLAG_EQUALS_OR_NEXT : BL_FLAG_MAYBE_EQUALS;
            const char *text;
            if (bl_match_flag(words, option->name, shape, &text))
                return read_option(group, option, word, text, &arguments->settings, error);
            bl_offer_flag(&nearest, option->name);
        }
    }
    if (syntax->compiler_flags && read_compiler_flag(words, &arguments->flags, error)) return true;
    if (!syntax->compiler_flags || nearest.name) wb_set_error(error, "unknown option '%s'", word);
    wb_suggest(&nearest, error);
    return false;
}

static bool read_and_run(const wb_syntax *syntax, void *request, bl_command_line words,
                         wb_arguments *arguments, wb_error *error) {
    bool only_files = false;
    for (const char *word; (word = bl_take_word(&words));) {
        if (only_files || !bl_is_flag(word)) {
            wb_strings_add(&arguments->files, "%s", word);
        } else if (strcmp(word, "--") == 0) {
            only_files = true;
        } else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
            print_help(syntax);
            return true;
        } else if (!read_dashed(syntax, word, &words, arguments, error)) {
            return false;
        }
    }
    return syntax->run(request, arguments, error);
}

bool wb_run_command(const wb_syntax *syntax, void *request, int argc, char **argv,
                    wb_error *error) {
    wb_arguments arguments = {0};
    const char *const *words = (const char *const *)argv;
    bool done =
        read_and_run(syntax, request, (bl_command_line){words, words + argc}, &arguments, error);
    for (const wb_option_group *g = syntax->groups; g < syntax->groups + syntax->group_count; g++)
        for (const wb_option *option = g->options; option->name && !g->deferred; option++)
            if (option->read == wb_read_list)
                wb_strings_free((void *)((char *)g->target + option->offset));
    wb_strings_free(&arguments.files);
    wb_strings_free(&arguments.flags);
    wb_strings_free(&arguments.settings);
    return done;
}

bool wb_expect_one_file(const wb_arguments *arguments, const char *what, wb_error *error) {
    const wb_strings *files = &arguments->files;
    if (files->count == 0) return wb_fail(error, "no %s given; --help shows the usage", what);
    if (files->count > 1)
        return wb_fail(error, "expected one %s, but got '%s' and '%s'", what, files->items[0],
                       files->items[1]);
    return true;
}
