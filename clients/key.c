#include "clients/lib/channel.h"
#include "clients/lib/subcommand.h"

static int run(const struct options *options)
{
	struct connection connection;

	connection_require_control(&connection, options);
	for (int i = 0; i < options->count; i++)
		connection_send(&connection, options->words[i], "press");
	connection_print_note(&connection);
	return connection_finish(&connection);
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
