/* The pieces of the command that differ between systems. */
#include "../lib/unit.h"
#include "arguments.h"
#include "platform/files.h"
#include "platform/notifier.h"

#include <errno.h>
#include <stdlib.h>

static void words_are_split_as_windows_does(void **state) {
    (void)state;
    static const char *const cases[][4] = {
        {"\"a b c\" d e", "a b c", "d", "e"},
        {"\"ab\\\"c\" \"\\\\\" d", "ab\"c", "\\", "d"},
        {"a\\\\\\b d\"e f\"g h", "a\\\\\\b", "de fg", "h"},
        {"a\\\\\\\"b c d", "a\\\"b", "c", "d"},
        {"a\\\\\\\\\"b c\" d e", "a\\\\b c", "d", "e"},
        {"a\"b\"\" c\" it's C:\\new\\", "ab\" c", "it's", "C:\\new\\"},
    };
    for (size_t i = 0; i < BL_LENGTH(cases); i++) {
        string_list words = {0};
        assert_true(split_words(cases[i][0], strlen(cases[i][0]), true, &words));
        assert_int_equal(words.count, 3);
        for (size_t w = 0; w < words.count; w++)
            assert_string_equal(words.items[w], cases[i][w + 1]);
        list_free(&words);
    }
}

#define FOLDER "sh\xC3\xA4 \xE7\x9D\x80\xE8\x89\xB2"

static void put(const char *path, const char *text) {
    assert_true(bl_make_folder(FOLDER));
    assert_int_equal(bl_write_file(path, text, strlen(text)), BL_WRITTEN);
}

static void assert_holds(const char *path, const char *text) {
    size_t size = 0;
    char *found = must(read_file(path, &size));
    assert_string_equal(found, text);
    free(found);
}

static void a_reader_keeps_the_old_bytes_of_a_replaced_file(void **state) {
    (void)state;
    put(FOLDER "/shared", "old");
    FILE *reader = must(bl_open_file(FOLDER "/shared"));
    put(FOLDER "/shared", "newer");
    assert_holds(FOLDER "/shared", "newer");
    assert_int_equal(fgetc(reader), 'o');
    fclose(reader);
}

/* On Windows, fopen forbids the file's replacement. */
static void a_file_that_fopen_holds_is_still_written(void **state) {
    (void)state;
    put("held.bin", "the old bytes");
    FILE *reader = must(fopen("held.bin", "rb"));
    put("held.bin", "new");
    assert_holds("held.bin", "new");
    fclose(reader);
}

static void a_path_may_be_longer_than_260(void **state) {
    (void)state;
    char *folder = format(FOLDER "/%0200d", 1), *path = format("%s/%0200d", folder, 2);
    assert_true(bl_make_folder(FOLDER) && bl_make_folder(folder));
    put(path, "far");
    put(path, "further");
    assert_holds(path, "further");
    free(path);
    free(folder);
}

static void a_folder_is_not_a_file(void **state) {
    (void)state;
    size_t size = 0;
    assert_true(bl_make_folder(FOLDER));
    assert_null(read_file(FOLDER, &size));
    assert_int_equal(errno, EISDIR);
    assert_int_equal(bl_write_file(FOLDER, "", 0), BL_CANNOT_OPEN);
}

static void the_system_tells_of_a_save(void **state) {
    (void)state;
    put(FOLDER "/watched", "old");
    bl_notifier *notifier = bl_notifier_create();
    if (!notifier) skip();
    bl_notifier_add(notifier, FOLDER "/watched");
    assert_false(bl_notifier_wait(notifier, 100));
    put(FOLDER "/watched", "new");
    assert_true(bl_notifier_wait(notifier, 60000));
    bl_notifier_destroy(notifier);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_system_tells_of_a_save),
        cmocka_unit_test(words_are_split_as_windows_does),
        cmocka_unit_test(a_reader_keeps_the_old_bytes_of_a_replaced_file),
        cmocka_unit_test(a_file_that_fopen_holds_is_still_written),
        cmocka_unit_test(a_path_may_be_longer_than_260),
        cmocka_unit_test(a_folder_is_not_a_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
