/* cmocka, and short ways to talk to the stage that a test has set. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "common/words.h"
#include "tests/support/random.h"
#include "tests/support/simulation.h"

/* The project has a fail() of its own. */
#pragma push_macro("fail")
#undef fail
#include <cmocka.h>
#undef fail
#undef fail_msg
#pragma pop_macro("fail")
#define fail_msg(...) (print_error(__VA_ARGS__), print_error("\n"), _fail(__FILE__, __LINE__))

#define TEST(name) static void name(void **state UNUSED)
#define CASE(name) cmocka_unit_test_teardown(name, strike_stage)

extern struct stage *stage;

/* Replaces the stage with one on this configuration, where peer 0 has said hello. */
void set_stage(const char *format, ...) PRINTF(1);

/* The same, with a screen "s" that has no heartbeat. */
void set_screen(const char *size);

/* It fails the test if the bus broke a datasheet time. */
int strike_stage(void **state);

/* These send lines, and return the replies and events. */
const char *ask_as(int peer, const char *format, ...) PRINTF(2);
#define ask(...) ask_as(0, __VA_ARGS__)

/* The same, for lines that must not be refused. */
#define say_as(peer, ...) assert_lacks(ask_as(peer, __VA_ARGS__), "huh?")
#define say(...) say_as(0, __VA_ARGS__)

/* Presses keys by their initials, with M for the menu key, and returns what peer 0 hears. */
const char *press(const char *initials);

#define assert_shows(rows) assert_string_equal(stage_picture(stage), rows)
#define assert_has(text, part) check_part(text, part, true, __FILE__, __LINE__)
#define assert_lacks(text, part) check_part(text, part, false, __FILE__, __LINE__)
void check_part(const char *text, const char *part, bool wanted, const char *file, int line);

/* Every kind of panel, as the keys of a [panel] section. NULL-terminated. */
extern const char *const every_panel[];

/* Every kind of bus, as the keys of an [emulator] section. */
extern const char *const every_bus[4];

/* Changes a canvas as clients do. It takes at most eight slots, and none without glyphs. */
void change_canvas(struct canvas *canvas, uint64_t *seed, bool with_glyphs);

/* Whether the glass has the canvas's dots, cursor and backlight. */
bool glass_matches(const struct canvas *canvas);
