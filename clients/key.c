#include "clients/connection.h"
#include "clients/subcommand.h"

static int run(const struct options *options)
{
	struct link link;

	link_require_control(&link, options);
	for (int i = 0; i < options->count; i++)
		link_send(&link, options->words[i], "press");
	return link_conclude(&link);
}

const struct subcommand key_subcommand = {
	.name = "key",
	.usage = "NAME...",
	.summary = "Press keys",
	.help = "The usual names are Escape (the menu), Enter, Up, Down, Left and Right.\n\n"
		"Examples:\n"
		"  lcdmux key Right\n"
		"  lcdmux key Escape Down Enter\n",
	.least = 1,
	.most = ANY_NUMBER,
	.run = run,
};
