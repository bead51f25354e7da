/* The panel thread, on a display that only takes notes. */
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include "daemon/panel/panel.h"
#include "tests/unit/expect.h"

enum { TIMEOUT_MS = 30000 };

static struct profile profile = { .model = "notes", .width = 8, .height = 1 };
static struct display display;
static int notes[2], key_pipe[2];

static bool note(const char *format, ...) PRINTF(1);

/* Returns true, for an operation that has worked. */
static bool note(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vdprintf(notes[1], format, arguments);
	va_end(arguments);
	return true;
}

static bool start(struct display *self UNUSED, struct error *error UNUSED)
{
	return note("start;");
}

static bool show(struct display *self, const struct canvas *canvas, struct error *error)
{
	static bool has_failed;

	self->counts.writes++;
	if (canvas->cells[0][0].character == '!' && !has_failed) {
		has_failed = true;
		return fail(error, "unplugged");
	}
	return note("show %c;", (char)canvas->cells[0][0].character);
}

static bool set_levels(struct display *self UNUSED, const struct levels *levels, unsigned which,
		       struct error *error UNUSED)
{
	return note("levels %d %d%s;", levels->brightness, levels->contrast,
		    which == LEVELS_ALL ? " afresh" : "");
}

static bool take_keys(struct display *self, struct error *error UNUSED)
{
	char label[2] = "";

	if (read(key_pipe[0], label, 1) == 1)
		keypad_tap(self->keypad, label);
	return true;
}

static void report(const struct display *self UNUSED, struct glass *glass,
		   struct internals *internals UNUSED)
{
	glass_init(glass, &profile);
}

static void close_display(struct display *self UNUSED)
{
	note("close;");
}

static struct display *open_display(const void *options UNUSED, const struct profile *its UNUSED,
				    struct error *error UNUSED)
{
	static const struct display_ops ops = { .start = start,
						.show = show,
						.set_levels = set_levels,
						.take_keys = take_keys,
						.report = report,
						.close = close_display };

	display = (struct display){ .ops = &ops, .info = { .fd = key_pipe[0] } };
	return &display;
}

static void wait_for(int fd)
{
	assert_int_equal(poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, TIMEOUT_MS), 1);
}

static void expect_notes(const char *wanted)
{
	char seen[128] = "";

	for (size_t length = 0; length < strlen(wanted); length++) {
		wait_for(notes[0]);
		assert_int_equal(read(notes[0], seen + length, 1), 1);
	}
	assert_string_equal(seen, wanted);
}

TEST(levels_go_out_when_they_change_and_after_an_outage_and_keys_come_back)
{
	struct keypad keypad;
	struct key_label labels[KEYPAD_QUEUE];
	struct panel_report last;
	struct canvas canvas;
	struct error error;

	assert_int_equal(pipe(notes) | pipe2(key_pipe, O_NONBLOCK), 0);
	assert_true(keypad_init(&keypad, 0, 0, &error));
	struct panel *panel = panel_create(&(struct panel_setup){ .open = open_display,
								  .profile = &profile,
								  .keypad = &keypad },
					   &error);
	canvas_init(&canvas, profile.width, profile.height);
	canvas.levels.contrast = 500;
	panel_submit(panel, &canvas);
	assert_true(panel_start(panel, &error));
	expect_notes("start;levels 1000 500 afresh;show  ;");

	canvas.cells[0][0].character = 'a';
	panel_submit(panel, &canvas);
	expect_notes("show a;");
	canvas.levels.brightness = 300;
	panel_submit(panel, &canvas);
	expect_notes("show a;levels 300 500;");
	canvas.cells[0][0].character = '!';
	panel_submit(panel, &canvas);
	expect_notes("close;start;levels 300 500 afresh;show !;");

	assert_int_equal(write(key_pipe[1], "7", 1), 1);
	wait_for(keypad.fd);
	assert_int_equal(keypad_take(&keypad, labels), 1);
	assert_string_equal(labels[0].text, "7");

	/* Each call waits for a limited time, which a busy machine can miss. */
	bool has_stopped = false;
	for (int i = 0; i < 40 && !has_stopped; i++)
		has_stopped = panel_stop(panel);
	assert_true(has_stopped);
	panel_report(panel, &last);
	assert_int_equal(last.errors, 1);
	assert_int_equal(last.counts.writes, 6);
	panel_destroy(panel);
	keypad_finish(&keypad);
}

TEST(a_held_key_repeats_after_a_delay_until_it_is_let_go_or_stuck)
{
	struct key_label labels[KEYPAD_QUEUE];
	struct keypad keypad;
	struct error error;
	int presses = 0;

	assert_true(keypad_init(&keypad, 500 * MILLISECOND, 100 * MILLISECOND, &error));
	for (int64_t now = 0; now < SECOND; now += 50 * MILLISECOND)
		keypad_hold(&keypad, "1", now);
	assert_int_equal(keypad_take(&keypad, labels), 1 + 5);
	keypad_hold(&keypad, NULL, SECOND);
	assert_true(keypad_deadline(&keypad) == NEVER);
	keypad_hold(&keypad, "1", 0);
	for (int64_t now = 0; now != NEVER; now = keypad_deadline(&keypad)) {
		keypad_note_read(&keypad, now);
		presses += keypad_take(&keypad, labels);
	}
	assert_in_range(presses, 290, 300);
	keypad_finish(&keypad);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(levels_go_out_when_they_change_and_after_an_outage_and_keys_come_back),
		CASE(a_held_key_repeats_after_a_delay_until_it_is_let_go_or_stuck),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
