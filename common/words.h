/* Keywords and numbers, as they stand in commands, flags and settings. */
#pragma once

#include "common/macros.h"

/* The index of word in a NULL-terminated list, in any letter case, or -1. */
int words_find(const char *const *list, const char *word);

/* Appends to the string in a buffer of the given size, cutting what does not fit. */
void words_append(char *buffer, size_t size, const char *format, ...) PRINTF(3);

/* The same for an item of a list, with a comma before any but the first. */
void words_append_item(char *buffer, size_t size, const char *item);

/* Cuts any of these bytes off the end of text, and returns text. */
char *words_trim_end(char *text, const char *bytes);

/* What follows the last slash. Unlike POSIX's basename(), it never changes the path. */
const char *words_base_name(const char *path);

/* The decimal number that word begins with, or 0. It saturates, and ignores what follows. */
int words_leading_int(const char *word);

/* A whole word as a number in the given base (0 for C's prefixes), if it lies in the range. */
bool words_number(const char *word, int base, int64_t low, int64_t high, int64_t *number);

/* A finite number such as "-0.5" or "1e3", after any blanks. rest is what follows it. */
bool words_leading_decimal(const char *text, double *number, const char **rest);

/* The same for a whole word. */
bool words_decimal(const char *word, double *number);

/* A panel's size, as in "16x2", or "1602" as shops name it. Either number may be 0. */
bool words_size(const char *word, int *width, int *height);

/* "500ms", "2.5", "10s", "5m", "1h" or "1d" in milliseconds, up to 24 days. */
bool words_duration(const char *word, int *milliseconds);

/* "30", "30%" or "12.5" in thousandths, from 0 to 1000. */
bool words_percent(const char *word, int *thousandths);
