#include "function/function.h"

#include "base/spelling.h"
#include "base/text.h"
#include "function/names.h"
#include "function/steady.h"
#include "function/translation.h"
#include "function/written.h"
#include "pass.h"

#include <string.h>

#define HEADING                                                                                    \
    "// " BL_FILTERED_MARK ": band-limited functions take derivatives, so call them only in the\n" \
    "// fragment stage, in uniform control flow, and with arguments that have no jumps.\n"
#define WEBGL1_HEADING "// WebGL 1 needs the extension GL_OES_standard_derivatives for them.\n"
#define BODY_MARK "// Band-limited by blslc."

/* One file on its way through. */
typedef struct filing {
    bl_job *job;
    bl_unit unit;
    bl_buffer source;      /* with plain line ends */
    bl_buffer written;     /* the same with its includes, unless the engine reads those */
    bl_buffer items;       /* of `written` */
    bl_buffer open_macros; /* a list of strings */
    const char *guard;     /* a macro that is defined if the host has defined one of those */
    bl_buffer out;         /* `written` as far as `copied`, with what has been filtered */
    const char *copied;
    bool is_named; /* the user has named functions, and so must hear of those left unchanged */
    const bl_item *first;
} filing;

bool bl_wants_functions(const bl_job *job) {
    return job->options->takes_functions || bl_is_godot(job->name, &job->source);
}

/* ---- Finding ---- */

static const char *entry_name(const bl_unit *unit) {
    return unit->engine == BL_GODOT ? "fragment" : unit->engine == BL_SHADERTOY ? "mainImage" : "";
}

static bool is_wanted(const filing *f, const bl_item *item) {
    if (item->kind != BL_ITEM_FUNCTION) return false;
    BL_EACH (char *const, name, &f->job->options->functions)
        if (bl_token_is(bl_host_name(item->name), *name)) return true;
    return !f->is_named && bl_token_is(item->name, entry_name(&f->unit));
}

static bool check_name(filing *f, const char *name) {
    bl_nearest nearest = bl_nearest_to(name, strlen(name));
    bl_buffer known = {0};
    BL_EACH (const bl_item, item, &f->unit.items) {
        if (item->kind != BL_ITEM_FUNCTION) continue;
        const char *own = bl_unit_format(&f->unit, "%.*s", BL_SPELT(bl_host_name(item->name)));
        bl_nearest_offer(&nearest, own, strlen(own));
        bl_buffer_print(&known, "%s%s", known.size ? ", " : "; it has ", own);
    }
    bool is_there = nearest.name && !nearest.distance;
    if (!is_there)
        bl_error(&f->job->result->log, f->job->name, 0, "no function is named '%s'%s", name,
                 nearest.name ? bl_unit_format(&f->unit, "; did you mean '%s'?", nearest.name)
                              : bl_buffer_text(&known));
    bl_job_release(f->job, &known);
    return is_there;
}

/* A declaration that is not closed takes in the function after it, which would go unnoticed. */
static bool check_entry(filing *f) {
    bl_token name = bl_word_token(entry_name(&f->unit)), before = {0};
    if (bl_find_function(&f->unit.items, name)) return true;
    bl_buffer items = bl_items_of(&f->source, f->job->name);
    bool ok = true;
    BL_EACH (const bl_item, item, &items) {
        bl_lexer code = bl_span(item->first.text, item->end);
        if (item->kind != BL_ITEM_DECLARATION) continue;
        for (bl_token word; ok && (word = bl_next_token(&code)).kind; before = word)
            if (bl_token_is(before, "void") && bl_same_token(word, name))
                ok = bl_error(&f->job->result->log, f->job->name, item->first.line,
                              "this declaration lacks its semicolon or a closing bracket");
    }
    bl_job_release(f->job, &items);
    return ok;
}

static bool check_names(filing *f) {
    bool ok = check_entry(f);
    BL_EACH (char *const, name, &f->job->options->functions) ok &= check_name(f, *name);
    if (f->is_named || f->unit.engine) return ok;
    return bl_error(&f->job->result->log, f->job->name, 0,
                    "--function needs a name, as in --function=pattern");
}

static bool is_same_place(const bl_item *a, const bl_item *b) {
    return a->name.line == b->name.line && bl_same_token(a->file, b->file);
}

/* The text of a function that the compiler sees. Conditions may hide others of its name. */
static const bl_item *find_written(const filing *f, const bl_item *function) {
    const bl_item *here = NULL, *any = NULL;
    size_t count = 0, earlier = 0;
    BL_EACH (const bl_item, item, &f->unit.items)
        earlier += item < function && item->kind == BL_ITEM_FUNCTION &&
                   bl_same_token(item->name, function->name) && is_same_place(item, function);
    BL_EACH (const bl_item, item, &f->items) {
        if (item->kind != BL_ITEM_FUNCTION ||
            !bl_same_token(item->name, bl_host_name(function->name)))
            continue;
        any = item, count++;
        if (!here && is_same_place(item, function) && !earlier--) here = item;
    }
    if (!here && count == 1) here = any;
    return here && here->lead >= f->copied ? here : NULL;
}

/* ---- Splicing ---- */

static void add_guarded(const filing *f, const bl_buffer *code, bl_buffer *out) {
    if (f->guard && code->size) bl_buffer_print(out, "#ifndef %s\n", f->guard);
    bl_buffer_add_all(out, code);
    if (f->guard && code->size) bl_buffer_add_text(out, "#endif\n");
}

/* Where a function's own lines start: after the last blank line or code before its comment. */
static const char *start_of(const bl_item *function, const char *text) {
    const char *start = function->lead, *end = function->first.text;
    if (start > text) start += strcspn(start, "\n") + 1;
    if (start > end || bl_peek_token(bl_span(start, function->end)).text != end) return end;
    for (const char *at = start - (start > text); at + 1 < end; at++)
        if (at[0] == '\n' && at[1] == '\n' && bl_peek_token(bl_span(at, function->end)).text == end)
            start = at + 2;
    return start;
}

static void add_comments(const bl_buffer *comments, bl_buffer *out) {
    bl_buffer_add_text(out, "    " BODY_MARK "\n");
    for (const char *at = bl_buffer_text(comments); *at;) {
        size_t length = strcspn(at, "\n");
        bl_buffer_print(out, "    %.*s\n", (int)length, at);
        at += length + (at[length] == '\n');
    }
}

/* Godot's fragment() keeps its code, for all else that it sets. The filtered values are worked out
 * before that code, from the inputs as they came, and stored after it. */
static void splice(const filing *f, const bl_harness *h, const bl_item *written,
                   const bl_emission *emission, const bl_transplant *t, bl_buffer *out) {
    const char *start = start_of(written, bl_buffer_text(&f->written));
    bl_buffer work = {0};
    add_comments(&emission->comments, &work);
    bl_buffer_add_all(&work, &t->results);
    bl_buffer_add_all(&work, &t->work);
    bl_add_span(out, f->copied, start);
    if (t->helpers.size && start == written->first.text && start > written->lead &&
        start[-1] != '\n')
        bl_buffer_add_text(out, "\n");
    add_guarded(f, &t->helpers, out);
    bl_add_span(out, start, written->body);
    bl_buffer_add_text(out, "{\n");
    const char *own = written->body + 1 + (written->body[1] == '\n'), *end = written->end - 1;
    const char *line_end = end[-1] == '\n' ? "" : "\n";
    if (h->kind == BL_GODOT_FRAGMENT) {
        add_guarded(f, &work, out);
        bl_buffer_print(out, "\n%.*s%s", (int)(end - own), own, line_end);
        add_guarded(f, &t->finish, out);
    } else {
        if (f->guard)
            bl_buffer_print(out, "#ifdef %s\n%.*s%s#else\n", f->guard, (int)(end - own), own,
                            line_end);
        bl_buffer_add_all(out, &work);
        bl_buffer_add_all(out, &t->finish);
        if (f->guard) bl_buffer_add_text(out, "#endif\n");
    }
    bl_buffer_add_text(out, "}");
    bl_job_release(f->job, &work);
}

/* The harness of the function in a later unit that stands where this one does in the first. */
static bl_harness counterpart(const filing *f, const bl_item *function, bl_unit *later) {
    size_t earlier = 0;
    BL_EACH (const bl_item, item, &f->unit.items)
        earlier += item < function && item->kind == BL_ITEM_FUNCTION &&
                   bl_same_token(item->name, function->name);
    BL_EACH (const bl_item, item, &later->items)
        if (item->kind == BL_ITEM_FUNCTION && bl_same_token(item->name, function->name) &&
            !earlier--)
            return bl_harness_for(later, item, NULL);
    return (bl_harness){.unit = later, .refusal = "it is missing"};
}

/* No text is given out that the front end has not taken. */
static bool check_splice(filing *f, bl_harness *h, const bl_buffer *spliced, const char *rest) {
    bl_buffer text = {0};
    bl_diagnostics log = {0};
    bl_unit unit;
    bl_buffer_print(&text, "%s%s%s", bl_buffer_text(&f->out), bl_buffer_text(spliced), rest);
    bl_drop_include_marks(&text);
    bool ok = bl_open_unit(&unit, f->job, &text, &log);
    if (ok) {
        bl_harness again = counterpart(f, h->function, &unit);
        ok = !again.refusal && bl_compiles(&again, &log);
        bl_free_harness(&again);
    }
    const char *error = strstr(bl_buffer_text(&log.text), "error: ");
    if (!ok)
        bl_refuse(h, bl_unit_format(&f->unit, "the filtered code would not compile there (%.*s)",
                                    error ? (int)strcspn(error, "\n") : 0, error ? error : ""));
    bl_close_unit(&unit);
    bl_diagnostics_free(&log);
    bl_job_release(f->job, &text);
    return ok;
}

static void replace(filing *f, bl_harness *h, const bl_item *written, bl_emission *emission) {
    bl_transplant transplant = bl_transplant_of(h, emission, "");
    if (!h->refusal) bl_add_steady_case(h, emission, &transplant);
    bl_buffer spliced = {0};
    if (h->has_exact_results)
        bl_buffer_print(&transplant.helpers, "%.*s%s%.*s\n\n",
                        (int)(written->name.text - written->first.text), written->first.text,
                        bl_plain_name(h), (int)(written->end - written->parameters),
                        written->parameters);
    if (!h->refusal) splice(f, h, written, emission, &transplant, &spliced);
    if (!h->refusal && check_splice(f, h, &spliced, written->end)) {
        bl_buffer_add_all(&f->out, &spliced);
        f->copied = written->end;
    }
    bl_job_release(f->job, &spliced);
    bl_free_transplant(f->job, &transplant);
}

/* ---- One function ---- */

static void check_written(filing *f, bl_harness *h, const bl_item *written) {
    bl_unit *u = &f->unit;
    if (f->job->options->settings.mode == BL_MODE_OFF) bl_refuse(h, "-fbandlimit=off");
    BL_EACH (char *const, name, &f->open_macros)
        if (bl_token_is_among(bl_word_token(*name), "CURRENT_RENDERER HW_PERFORMANCE "))
            bl_refuse(h, bl_unit_format(u, "the engine defines %s; give its value with -D", *name));
    if (!written && u->engine == BL_GODOT && !bl_token_is(h->function->file, f->job->name))
        bl_refuse(h, "it is in an included file; filter that file");
    if (!written) bl_refuse(h, "a macro or a condition hides where its text starts or ends");
    const char *mark = written ? strstr(written->body, BODY_MARK) : NULL;
    if (mark && mark < written->end) bl_refuse(h, "it has been filtered before");
}

/* Only a report gives the pass's reason, and one takes longer than a plain compile. */
static const char *why_unchanged(filing *f, bl_harness *h, const bl_emission *emission) {
    bl_emission again = {0};
    bl_diagnostics repeated = {0};
    if (!emission->report.size && f->is_named) bl_emit_filtered(h, true, &again, &repeated);
    const char *why = strstr(bl_buffer_text(again.report.size ? &again.report : &emission->report),
                             "unchanged: ");
    why = why ? why + strlen("unchanged: ") : "it has nothing that can be filtered";
    why = bl_unit_format(&f->unit, "%.*s", (int)strcspn(why, "\n"), why);
    bl_diagnostics_free(&repeated);
    bl_free_emission(f->job, &again);
    return why;
}

static void account_for(filing *f, const bl_harness *h, const bl_emission *emission) {
    const bl_options *options = f->job->options;
    bl_result *result = f->job->result;
    const bl_item *function = h->function;
    const char *file = bl_unit_format(&f->unit, "%.*s", BL_SPELT(function->file));
    bl_token name = bl_host_name(function->name);
    if (h->refusal && f->is_named && options->settings.mode != BL_MODE_OFF)
        bl_warning(&result->log, options, file, name.line, "'%.*s' is unchanged: %s",
                   BL_SPELT(name), h->refusal);
    if (!h->refusal && options->settings.summary)
        bl_buffer_print(&result->summary, "%s%.*s: %s", result->summary.size ? "; " : "",
                        BL_SPELT(name), bl_buffer_text(&emission->summary));
    if (!options->settings.report) return;
    bl_buffer_print(&result->report, "%s:%u: function %.*s: %s%s\n", file, name.line,
                    BL_SPELT(name), h->refusal ? "left alone: " : "filtered",
                    h->refusal ? h->refusal : "");
    if (h->refusal && emission->text.size) return;
    bl_buffer_add_all(&result->report, &emission->report);
    if (h->refusal)
        bl_buffer_replace(&result->report,
                          bl_unit_format(&f->unit, "\nunchanged: %s\n", h->refusal), "\n");
    bl_buffer_replace(&result->report, "before main", "before the function");
}

static bool filter_function(filing *f, const bl_item *function) {
    const bl_item *written = find_written(f, function);
    bl_harness h = bl_harness_for(&f->unit, function, written);
    bl_emission emission = {0};
    if (!f->first) f->first = function;
    check_written(f, &h, written);
    bool ok = h.refusal || bl_emit_filtered(&h, false, &emission, &f->job->result->log);
    if (ok && !h.refusal && !emission.text.size) bl_refuse(&h, why_unchanged(f, &h, &emission));
    if (ok && !h.refusal && written) replace(f, &h, written, &emission);
    if (ok) account_for(f, &h, &emission);
    bl_free_emission(f->job, &emission);
    bl_free_harness(&h);
    return ok;
}

/* ---- The file ---- */

static bool is_changed(const filing *f) {
    return f->copied != bl_buffer_text(&f->written);
}

/* The filtered code has the macros' values as they were here. If the host defines another that a
 * condition tests, the function is its own again. Nothing but comments may precede #version. */
static void add_heading(const filing *f, bl_buffer *text) {
    bl_buffer out = {0};
    bl_token first = bl_peek_token(bl_lex(text));
    bool has_version = first.kind == BL_TOKEN_DIRECTIVE &&
                       bl_token_is(bl_peek_token(bl_lex_directive(first)), "version");
    const char *start = bl_buffer_text(text), *version = f->job->options->emit_version;
    const char *rest = has_version ? first.text + first.length + 1 : start;
    bl_add_span(&out, start, rest);
    bl_buffer_add_text(&out, HEADING);
    if (version ? bl_starts_with(version, "100") : f->unit.declared.version == 100)
        bl_buffer_add_text(&out, WEBGL1_HEADING);
    BL_EACH (char *const, name, &f->open_macros)
        bl_buffer_print(&out, "%s defined(%s)", name == f->open_macros.data ? "#if" : " ||", *name);
    if (f->guard) bl_buffer_print(&out, "\n#define %s\n#endif\n", f->guard);
    bl_add_span(&out, rest, start + text->size);
    bl_buffer_take(text, &out);
}

static void read_written(filing *f) {
    bl_paste_includes(f->job, &f->source, &f->written);
    bl_find_open_macros(f->job->options, &f->written, &f->open_macros);
    if (f->unit.engine == BL_GODOT) {
        bl_buffer_truncate(&f->written, 0);
        bl_buffer_add_all(&f->written, &f->source);
    }
    f->items = bl_items_of(&f->written, f->job->name);
    f->copied = bl_buffer_text(&f->written);
}

static bool filter_all(filing *f) {
    bool ok = true;
    BL_EACH (const bl_item, item, &f->unit.items) {
        if (!ok || !is_wanted(f, item)) continue;
        if (f->open_macros.size && !f->guard)
            f->guard = bl_unit_format(&f->unit, "%s_unfiltered", bl_helper_prefix(&f->unit, item));
        ok = filter_function(f, item);
    }
    if (!f->first) bl_report_left_alone(f->job, "it has no fragment()");
    bl_add_span(&f->out, f->copied, bl_buffer_text(&f->written) + f->written.size);
    bl_drop_include_marks(&f->out);
    if (is_changed(f)) add_heading(f, &f->out);
    return ok;
}

/* The output keeps the line ends that the source has. */
static void give_text(filing *f) {
    bl_job *job = f->job;
    const char *line_end = strchr(bl_buffer_text(&job->source), '\n');
    if (!is_changed(f) && f->out.size == f->source.size) {
        bl_buffer_add_all(&job->result->code, &job->source);
        return;
    }
    if (line_end && line_end > bl_buffer_text(&job->source) && line_end[-1] == '\r')
        bl_buffer_replace(&f->out, "\n", "\r\n");
    bl_buffer_take(&job->result->code, &f->out);
}

static bool give_preview(filing *f, bl_unit *filtered) {
    bl_result *result = f->job->result;
    if (!f->first) return bl_error(&result->log, f->job->name, 0, "there is no fragment() to draw");
    bl_harness h = counterpart(f, f->first, filtered);
    bool ok = !h.refusal || bl_error(&result->log, f->job->name, 0, "cannot draw '%.*s': %s",
                                     BL_SPELT(f->first->name), h.refusal);
    ok = ok && bl_compile_preview(&h);
    bl_free_harness(&h);
    return ok;
}

static bool give_result(filing *f) {
    const bl_options *options = f->job->options;
    bl_emit emit = options->emit;
    bool is_glsl = emit == BL_EMIT_GLSL || emit == BL_EMIT_ESSL;
    if (!options->names_language || (f->unit.is_hlsl ? emit == BL_EMIT_HLSL : is_glsl)) {
        give_text(f);
        return true;
    }
    if (emit != BL_EMIT_SPV && (f->unit.is_hlsl || f->unit.engine == BL_GODOT))
        return bl_error(&f->job->result->log, f->job->name, 0,
                        "functions in this language come out in no other; leave out --emit");
    bl_unit filtered;
    bool ok = bl_open_unit(&filtered, f->job, &f->out, &f->job->result->log);
    if (ok && emit == BL_EMIT_SPV) {
        ok = give_preview(f, &filtered);
    } else if (ok) {
        if (is_changed(f)) bl_buffer_add_text(&f->job->result->code, HEADING);
        ok = bl_translate_functions(&filtered, &f->job->result->code);
    }
    bl_close_unit(&filtered);
    return ok;
}

static bool check_options(const bl_job *job) {
    const bl_options *options = job->options;
    const char *flag = options->reflect                               ? "--reflect"
                       : options->settings.sites                      ? "-fbandlimit-sites"
                       : options->plan_path || options->settings.plan ? "-fbandlimit-plan"
                                                                      : NULL;
    return !flag || bl_error(&job->result->log, job->name, 0,
                             "%s is for whole shaders, and not for functions", flag);
}

bool bl_filter_functions(bl_job *job) {
    if (!check_options(job)) return false;
    filing f = {.job = job, .is_named = job->options->functions.size > 0};
    bl_buffer_add_all(&f.source, &job->source);
    bl_buffer_replace(&f.source, "\r\n", "\n");
    bool ok = bl_open_unit(&f.unit, job, &f.source, &job->result->log);
    read_written(&f);
    if (ok && job->options->preprocess_only)
        bl_buffer_add_all(&job->result->code, &f.unit.text);
    else
        ok = ok && check_names(&f) && filter_all(&f) && give_result(&f);
    bl_close_unit(&f.unit);
    bl_job_release(job, &f.source);
    bl_job_release(job, &f.written);
    bl_job_release(job, &f.items);
    bl_job_release(job, &f.out);
    job->out_of_memory |= f.open_macros.failed;
    bl_strings_free(&f.open_macros);
    return ok;
}
