#include "clients/lib/finder.h"
#include "clients/lib/subcommand.h"

static int run(const struct options *options)
{
	struct channel channel;

	finder_require_control(&channel, options);
	for (int i = 0; i < options->count; i++)
		channel_send(&channel, options->words[i], "press");
	channel_print_note(&channel);
	return channel_finish(&channel);
}

const struct subcommand key_subcommand = {
	.name = "key",
	.usage = "NAME...",
	.summary = "Press keys",
	.help = "The usual names are Escape, Enter, Up, Down, Left and Right. Escape opens the\n"
		"menu.\n\n"
		"Examples:\n"
		"  lcdmux key Right\n"
		"  lcdmux key Escape Down Enter\n",
	.least = 1,
	.most = ANY_NUMBER,
	.run = run,
};
