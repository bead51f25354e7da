#include "clients/lib/finder.h"
#include "clients/lib/subcommand.h"

static int run(const struct options *options)
{
	struct channel channel;

	finder_require_control(&channel, options);
	channel_send(&channel, options->value[OPTION_JSON] ? "json" : "text", "status");
	channel_print_data(&channel);
	return channel_finish(&channel);
}

const struct subcommand status_subcommand = {
	.name = "status",
	.usage = "[--json]",
	.summary = "Describe the panel, its health, the clients and their screens",
	.help = "Examples:\n"
		"  lcdmux status\n"
		"  lcdmux status --json | jq .backend.online\n",
	.options = TAKES(JSON),
	.run = run,
};
