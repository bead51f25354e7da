/* A screens file with its values, for the tests of "lcdmux screens". */
#pragma once

#include "clients/screens/drawing.h"
#include "clients/screens/values.h"
#include "tests/unit/expect.h"

/* The file that was loaded last. */
extern struct config *config;
extern struct values values;
extern struct error load_error;
extern char log_lines[4096];

bool try_to_load(const char *text);
void load(const char *text);

/* The value "v" has these lines in its section, and the screen has those. text may be NULL. */
void load_screen(const char *value_lines, const char *screen_lines, const char *text);

int unload(void **state);
#define FILE_CASE(name) cmocka_unit_test_teardown(name, unload)

/* The first row on 12 columns. text is the value's, or NULL while it is unknown. */
const char *row_with(const char *row, const char *text, const char *value_lines);
#define assert_row(row, text, wanted) assert_string_equal(row_with(row, text, ""), wanted)

const struct drawing *draw_first_page(int width, int height);

/* The same as text, with no blanks at the ends of its rows. A single row that scrolls is whole. */
const char *first_page(int width, int height);
