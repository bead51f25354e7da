#include <poll.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "clients/lib/subcommand.h"
#include "clients/run/launch.h"
#include "clients/run/router.h"
#include "clients/run/subprocess.h"
#include "common/words.h"

/* For the last picture. It is long enough for a restart of the daemon. */
#define PATIENCE (2 * SECOND)

/* The relay's thread uses its part until the very end. */
static struct relay relay;
static struct virtual_lcd lcd;
static struct router router = { .relay = &relay, .lcd = &lcd };

static void pass_picture_on(void)
{
	struct panel_facts facts;

	if (!lcd.has_news)
		return;
	lcd.has_news = false;
	relay_show(&relay, &lcd.whole);
	if (relay_get_facts(&relay, &facts))
		lcd.width = facts.profile.width;
}

static void serve_until_end(struct subprocess *child)
{
	struct pollfd sources[] = { { .fd = router.fd, .events = POLLIN },
				    { .fd = child->signal_fd, .events = POLLIN } };
	int64_t next = NEVER;

	while (!child->has_ended) {
		poll(sources, COUNT(sources), next == NEVER ? -1 : clock_milliseconds_until(next));
		if (sources[1].revents)
			subprocess_take_signals(child);

		/* Take what was sent before this time, or our own delay would count as a pause. */
		int64_t now = clock_now();
		router_serve(&router);
		next = virtual_lcd_update(&lcd, now);
		pass_picture_on();
	}
	virtual_lcd_finish(&lcd);
	pass_picture_on();
}

static void tell_how_to_remove(const char *name)
{
	static const char plain[] =
		"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789._-";
	const char *quote = *name && !name[strspn(name, plain)] ? "" : "'";
	char quoted[1024] = "";

	for (; *name; name++)
		words_append(quoted, sizeof quoted, *name == '\'' ? "'\\'%c" : "%c", *name);
	tell_user("the last picture stays on the panel; remove it with: lcdmux clear --name %s%s%s",
		  quote, quoted, quote);
}

static void explain_silence(const struct subprocess *child)
{
	bool has_not_run = WIFEXITED(child->status) &&
			   WEXITSTATUS(child->status) >= EXIT_CANNOT_RUN &&
			   WEXITSTATUS(child->status) <= EXIT_NOT_FOUND;

	if (!has_not_run && !router_explain_silence(&router))
		tell_user("%s has sent the display nothing. lcdmux run sees only I2C, and nothing "
			  "that sudo starts. For a Python program on GPIO, use the stand-ins "
			  "lcdmux.rplcd or lcdmux.lcddriver",
			  relay.name);
}

static void deliver_last_picture(const struct subprocess *child)
{
	struct panel_facts ignored;
	bool awaits_first_daemon = !relay_get_facts(&relay, &ignored) && !child->was_signalled &&
				   WIFEXITED(child->status);

	if (awaits_first_daemon)
		subprocess_release_signals(child);

	enum relay_state state =
		relay_await(&relay, awaits_first_daemon ? NEVER : clock_now() + PATIENCE);
	if (state == RELAY_PENDING)
		tell_user("the daemon does not answer, so the last picture may not show");
	else if (state == RELAY_SHOWN)
		tell_user("the picture goes with the program: to keep it needs the daemon's "
			  "control socket, and so the group lcdmux");
	else if (state == RELAY_KEPT && isatty(STDERR_FILENO))
		tell_how_to_remove(relay.name);
}

static int run(const struct options *options)
{
	const char *pins = options->value[OPTION_PINS], *name = options->value[OPTION_NAME];
	struct i2c_pinmap pinmap;
	struct error error;
	struct subprocess child;

	if (!i2c_pinmap_parse(&pinmap, pins ? pins : "common", &error))
		quit(EXIT_USAGE, "--pins: %s", error.text);
	virtual_lcd_init(&lcd, &pinmap);
	router_open(&router, options->value[OPTION_ADDRESS]);
	relay.priority = options_priority(options, "info");
	relay.name = name ? name : launch_name(options->words);
	relay.run = router.name;
	launch_check(options->words);
	launch_preload();

	subprocess_init(&child);
	relay_connect(&relay, options);
	router_export(&router);
	subprocess_start(&child, options->words);
	relay_start(&relay);
	serve_until_end(&child);
	/* A child that the program has left behind must get an error, and not wait for us. */
	close(router.fd);
	if (lcd.written_at)
		deliver_last_picture(&child);
	else
		explain_silence(&child);
	subprocess_end_alike(&child);
}

const struct subcommand run_subcommand = {
	.name = "run",
	.usage = "[OPTION...] COMMAND [ARGUMENT...]",
	.summary = "Run a program that drives an I2C backpack itself",
	.help = "The program needs no change. What it sends to its display becomes a screen of\n"
		"the daemon's, and all else goes to the real bus. Its last picture stays until\n"
		"its next run. Options end at the first word that is not one, and the exit\n"
		"status is the program's.\n\n"
		"Examples:\n"
		"  lcdmux run python3 clock.py\n"
		"  lcdmux run --address 0x26 --priority foreground ./player\n\n"
		"Options:\n"
		"  --address LIST   Take these addresses, as in 0x26,0x3e, for the display's. The\n"
		"                   default is the daemon's own, or else 0x27 and 0x3f.\n"
		"  --pins MAP       The program is written for this backpack, as in i2c.pins.\n"
		"  --name NAME      Name the picture. The default is the program's file name.\n"
		"  --wait           Start the program even if there is no daemon "
		"yet.\n" PRIORITY_HELP("info"),
	.options = TAKES(ADDRESS) | TAKES(PINS) | TAKES(NAME) | TAKES(PRIORITY) | TAKES(WAIT),
	.least = 1,
	.most = ANY_NUMBER,
	.runs_command = true,
	.run = run,
};
