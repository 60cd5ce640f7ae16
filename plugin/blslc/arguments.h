/* The words of a command line, with each @FILE replaced by the words in that file. */
#ifndef BLSLC_ARGUMENTS_H
#define BLSLC_ARGUMENTS_H

#include "io.h"
#include "report.h"

bool expand_arguments(char *const *arguments, size_t count, string_list *words, reporter *errors);
/* Splits as GCC does: at blanks, except within quotes or after a backslash. Fails on an open quote.
 */
bool split_words(const char *text, size_t size, string_list *words);

#endif
