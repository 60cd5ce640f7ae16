/* The words of a command line, with each @FILE replaced by the words in that file. */
#ifndef BLSLC_ARGUMENTS_H
#define BLSLC_ARGUMENTS_H

#include "io.h"
#include "report.h"

bool expand_arguments(char *const *arguments, size_t count, string_list *words, reporter *errors);
/* Splits text in any encoding at its blanks, with quotes and backslashes read as GCC or as Windows
 * reads them. Fails on an open quote. */
bool split_words(const char *bytes, size_t size, bool as_windows, string_list *words);

#endif
