#include "clients/lib/finder.h"
#include "clients/lib/subcommand.h"

static int run(const struct options *options)
{
	enum { TEXT, JSON, SVG };
	static const char *const formats[] = { "text", "json", "svg", NULL };
	int format = TEXT;
	struct channel channel;

	if (options->value[OPTION_SVG])
		format = SVG;
	else if (options->value[OPTION_JSON])
		format = JSON;
	format = options_choice(options, OPTION_FORMAT, formats, format);

	finder_require_control(&channel, options);
	channel_send(&channel, formats[format], "snapshot");
	channel_print_data(&channel);
	return channel_finish(&channel);
}

const struct subcommand snapshot_subcommand = {
	.name = "snapshot",
	.usage = "[--json | --svg | --format text|json|svg]",
	.summary = "Print what the panel shows",
	.help = "Examples:\n"
		"  lcdmux snapshot\n"
		"  lcdmux snapshot --svg >panel.svg\n",
	.options = TAKES(JSON) | TAKES(SVG) | TAKES(FORMAT),
	.run = run,
};
