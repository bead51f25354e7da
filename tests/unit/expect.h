/* cmocka, and short ways to talk to the simulation that a test has set. */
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
#define CASE(name) cmocka_unit_test_teardown(name, stop_simulation)

extern struct simulation *simulation;

/* Replaces the simulation with one on this configuration, where peer 0 has said hello. */
void start_simulation(const char *format, ...) PRINTF(1);

/* The same, with a screen "s" that has no heartbeat. */
void start_with_screen(const char *size);

/* It fails the test if the bus broke a datasheet time. */
int stop_simulation(void **state);

/* These send lines, and return the replies and events. */
const char *send_lines_as(int peer, const char *format, ...) PRINTF(2);
#define send_lines(...) send_lines_as(0, __VA_ARGS__)

/* The same, for lines that must not be refused. */
#define run_as(peer, ...) assert_lacks(send_lines_as(peer, __VA_ARGS__), "huh?")
#define run(...) run_as(0, __VA_ARGS__)

/* Presses keys, as in "Escape Down Enter", and returns the events that peer 0 gets. */
const char *press(const char *keys);

#define assert_shows(rows) assert_string_equal(simulation_picture(simulation), rows)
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
