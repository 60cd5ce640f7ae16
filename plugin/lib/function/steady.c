#include "function/steady.h"

#include "function/names.h"
#include "target/wrap.h"

#include <string.h>

/* Of its size: an interpolated constant differs by a few last bits from pixel to pixel. */
#define ROUNDING "0.0000004"

/* The first vector, or with none the first number, is taken for the coordinates. */
static const bl_input *find_coordinates(const bl_harness *h, bl_lexer code) {
    const bl_input *first = NULL;
    BL_EACH (const bl_input, input, &h->inputs) {
        if (input->supply != BL_VARYING || !bl_mentions(code, bl_word_token(input->name))) continue;
        if (input->size > 1 && !input->is_of_matrix) return input;
        if (!first) first = input;
    }
    return first;
}

/* Holds all that is not the coordinates, or a direction or a colour beside a pair of them. Adds the
 * test that any of it varies. */
static void hold_arguments(bl_harness *h, const bl_emission *general, bl_buffer *test) {
    bl_buffer items = bl_items_of(&general->text, "");
    const bl_item *main = bl_find_function(&items, bl_emitted_main(h->unit));
    bl_lexer code = main ? bl_span(main->body, main->end) : (bl_lexer){0};
    const bl_input *coordinates = find_coordinates(h, code);
    BL_EACH (bl_input, input, &h->inputs) {
        if (!coordinates || input == coordinates || input->supply != BL_VARYING ||
            !bl_mentions(code, bl_word_token(input->name)) ||
            (input->size > 2 && input->size != coordinates->size && !input->is_of_matrix))
            continue;
        const char *size = input->size > 1 ? "length" : "abs";
        bl_buffer_print(test, "%s%s(fwidth(%s)) > " ROUNDING " * %s(%s)", test->size ? " || " : "",
                        size, input->value, size, input->value);
        input->supply = BL_CONSTANT;
    }
    bl_job_release(h->unit->job, &items);
}

/* The two filters' variables have the same names. */
static void add_block(const bl_buffer *statements, bl_buffer *out) {
    bl_buffer_add_text(out, "    {\n");
    for (const char *at = bl_buffer_text(statements); *at;) {
        size_t length = strcspn(at, "\n");
        bl_buffer_print(out, "    %.*s\n", (int)length, at);
        at += length + (at[length] == '\n');
    }
    bl_buffer_add_text(out, "    }\n");
}

static void join(const bl_harness *h, const bl_buffer *test, const bl_transplant *steady,
                 bl_transplant *t) {
    bl_buffer work = {0}, choice = {0};
    add_block(&t->work, &work);
    BL_EACH (const bl_output_value, output, &h->outputs)
        bl_buffer_print(&work, "    %s %s_if_varied = %s;\n", output->type, output->name,
                        output->name);
    bl_buffer_add_text(&work, "    // A second filter, for where only the coordinates vary. Mark "
                              "the other\n    // parameters as uniform, and it is the only one.\n");
    add_block(&steady->work, &work);
    bl_buffer_print(&choice, "    bool " BL_OUTPUT_STEM "_varies = %s;\n", bl_buffer_text(test));
    BL_EACH (const bl_output_value, output, &h->outputs)
        bl_buffer_print(&choice, "    %s = " BL_OUTPUT_STEM "_varies ? %s_if_varied : %s;\n",
                        output->name, output->name, output->name);
    bl_wrap_lines(&choice);
    bl_add_renamed(&(bl_buffer){0}, bl_lex(&choice), &work);
    bl_buffer_take(&t->work, &work);
    bl_buffer_add_all(&t->helpers, &steady->helpers);
    bl_job_release(h->unit->job, &choice);
}

static void note_in_report(const bl_harness *h, const bl_emission *steady, bl_emission *general) {
    if (!general->report.size) return;
    bl_buffer_add_text(&general->report,
                       "where only its coordinates vary, a second filter is used:\n");
    bl_buffer_add_all(&general->report, &steady->report);
    bl_buffer_print(&general->report,
                    "try /* uniform */ before the other parameters of %.*s: it pays for both "
                    "filters now\n",
                    BL_SPELT(bl_host_name(h->function->name)));
}

/* Samples are as good whatever varies, and too dear to take twice. The same rules in less code
 * only lack some derivatives. */
static bool does_more(const bl_emission *steady, const bl_emission *general) {
    return !bl_samples_in(steady) &&
           (steady->text.size > general->text.size ||
            strcmp(bl_buffer_text(&steady->comments), bl_buffer_text(&general->comments)) != 0);
}

void bl_add_steady_case(bl_harness *h, bl_emission *general, bl_transplant *t) {
    bl_job *job = h->unit->job;
    bl_buffer test = {0};
    bl_emission emission = {0};
    bl_diagnostics repeated = {0};
    if (h->kind == BL_PLAIN_FUNCTION && !(job->options->settings.max_cost > 0))
        hold_arguments(h, general, &test);
    if (test.size && bl_emit_filtered(h, false, &emission, &repeated) && emission.text.size &&
        !h->refusal && does_more(&emission, general)) {
        bl_transplant steady = bl_transplant_of(h, &emission, "_steady");
        if (!h->refusal) join(h, &test, &steady, t), note_in_report(h, &emission, general);
        bl_free_transplant(job, &steady);
    }
    h->refusal = NULL;
    bl_diagnostics_free(&repeated);
    bl_free_emission(job, &emission);
    bl_job_release(job, &test);
}
