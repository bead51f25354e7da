#include "clients/lib/finder.h"
#include "clients/lib/subcommand.h"
#include "common/words.h"

static int run(const struct options *options)
{
	static const char *const words[] = { "on", "off", "auto", NULL };
	const char *word = options->words[0];
	struct channel channel;
	int thousandths;

	if (words_find(words, word) < 0 && !words_percent(word, &thousandths))
		quit(EXIT_USAGE, "backlight takes on, off, auto or a percentage from 0 to 100");
	finder_require_control(&channel, options);
	channel_send(&channel, word, "light");
	channel_print_note(&channel);
	return channel_finish(&channel);
}

const struct subcommand backlight_subcommand = {
	.name = "backlight",
	.usage = "on|off|auto|PERCENT",
	.summary = "Switch or dim the backlight",
	.help = "With on or off, no client can change the light. A percentage sets the\n"
		"brightness. If the panel cannot dim, 0 means off and any other number means on.\n"
		"With auto, the settings decide again.\n\n"
		"Examples:\n"
		"  lcdmux backlight 20\n"
		"  lcdmux backlight auto\n",
	.least = 1,
	.most = 1,
	.run = run,
};
