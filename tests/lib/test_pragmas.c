/* The lines that each pragma governs, after the real preprocessor. */
#include "options/files.h"
#include "options/values.h"
#include "source/pragmas.h"
#include "unit.h"

#define FOLDER SOURCE_DIR "/tests/lib/pragmas/"

/* Each scope as "file:first-last rule", and then the diagnostics. */
static bl_buffer scopes_in(const bl_buffer *source) {
    bl_compiler *compiler = bl_compiler_create();
    bl_options *options = bl_options_create();
    bl_options_set(options, "-E");
    bl_result *result = bl_compile(compiler, options, FOLDER "a.frag", source->data, source->size);
    assert_int_equal(bl_result_status(result), BL_OK);
    bl_buffer text = {0}, out = {0};
    bl_buffer_add_text(&text, bl_result_code(result, NULL));
    bl_pragmas pragmas = {0};
    bl_diagnostics log = {0};
    bl_pragmas_scan(&text, FOLDER "a.frag", options, &pragmas, &log);
    for (size_t i = 0; i < BL_COUNT(&pragmas.scopes, bl_scope); i++) {
        bl_scope s = BL_ITEMS(&pragmas.scopes, bl_scope)[i];
        bl_buffer_print(&out, "%s:%u-%u %s\n", s.file, s.first_line, s.last_line,
                        bl_mode_names[s.mode].name);
    }
    for (size_t i = 0; bl_strings_at(&pragmas.nearest, i); i++)
        bl_buffer_print(&out, "nearest %s\n", bl_strings_at(&pragmas.nearest, i));
    bl_buffer_add_all(&out, &log.text);
    bl_buffer_replace(&out, FOLDER, "");
    bl_diagnostics_free(&log);
    bl_pragmas_free(&pragmas);
    bl_buffer_free(&text);
    bl_result_destroy(result);
    bl_options_destroy(options);
    bl_compiler_destroy(compiler);
    return out;
}

static void scopes_follow_functions_blocks_includes_and_lines(void **state) {
    (void)state;
    bl_buffer source = {0};
    assert_int_equal(bl_read_text(&(bl_options){0}, FOLDER "scopes.frag", &source), 0);
    bl_buffer found = scopes_in(&source);
    assert_string_equal(found.data, "a.frag:9-16 box\n"
                                    "a.frag:12-14 off\n"
                                    "inner.glsl:2-4 dorn\n"
                                    "renamed:101-103 sample\n");
    bl_buffer_free(&found);
    bl_buffer_free(&source);
}

static void faults_have_their_lines(void **state) {
    (void)state;
    bl_buffer source = {0};
    bl_buffer_add_text(
        &source,
        "#version 450\n#pragma bandlimit(blur)\n#pragma bandlimit off\n#pragma bandlimit(off)\n");
    bl_buffer found = scopes_in(&source);
    assert_contains(bl_buffer_text(&found),
                    "a.frag:2: error: '#pragma bandlimit' : unknown rule 'blur'");
    assert_contains(bl_buffer_text(&found), "a.frag:3: error: '#pragma bandlimit' : expected");
    assert_contains(bl_buffer_text(&found),
                    "a.frag:4: warning: '#pragma bandlimit' : no function follows");
    bl_buffer_free(&found);
    bl_buffer_free(&source);
}

static void samplers_can_be_named_nearest(void **state) {
    (void)state;
    bl_buffer source = {0};
    bl_buffer_add_text(&source, "#version 450\n#pragma bandlimit(nearest, atlas, font)\n"
                                "#pragma bandlimit(nearest)\n");
    bl_buffer found = scopes_in(&source);
    assert_contains(bl_buffer_text(&found), "nearest atlas\nnearest font\na.frag:3: error: ");
    bl_buffer_free(&found);
    bl_buffer_free(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scopes_follow_functions_blocks_includes_and_lines),
        cmocka_unit_test(samplers_can_be_named_nearest),
        cmocka_unit_test(faults_have_their_lines),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
