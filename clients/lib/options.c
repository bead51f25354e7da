#include "clients/lib/options.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/printable.h"
#include "common/words.h"
#include "protocol/priority.h"

const char *const option_names[OPTIONS + 1] = { "host",	    "port",  "control", "for",
						"priority", "name",  "align",	"format",
						"expire",   "size",  "address", "pins",
						"json",	    "svg",   "all",	"wait",
						"once",	    "watch", "version", "help" };

void tell_user(const char *format, ...)
{
	char line[4096];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(line, sizeof line, format, arguments);
	va_end(arguments);
	printable_clean(line);
	fprintf(stderr, "lcdmux: %s\n", line);
}

/* The last one counts, but addresses add up. */
static void set_value(struct options *options, int option, const char *value)
{
	static char addresses[1024];

	if (option == OPTION_ADDRESS) {
		words_append(addresses, sizeof addresses, "%s%s", *addresses ? "," : "", value);
		value = addresses;
	}
	options->value[option] = value;
}

/* Returns how many words it took besides its own. */
static int take_option(struct options *options, char **word)
{
	char *value = *word + 2;
	const char *name = strsep(&value, "=");
	int option = words_find(option_names, name);

	if (option < 0)
		quit(EXIT_USAGE,
		     "--%s is not an option; try --help, or put -- before any text that begins "
		     "with a dash",
		     name);
	if (option >= OPTION_JSON) {
		if (value)
			quit(EXIT_USAGE, "--%s takes no value", name);
		options->value[option] = "";
		return 0;
	}
	if (!value && !word[1])
		quit(EXIT_USAGE, "--%s needs a value; try --help", name);
	set_value(options, option, value ? value : word[1]);
	return value ? 0 : 1;
}

void options_parse(struct options *options, int argc, char **argv,
		   bool (*runs_command)(const char *subcommand))
{
	bool only_words = false;

	*options = (struct options){ .words = argv };
	for (int i = 1; i < argc; i++) {
		if (!only_words && strcmp(argv[i], "--") == 0)
			only_words = true;
		else if (!only_words && strcmp(argv[i], "-h") == 0)
			options->value[OPTION_HELP] = "";
		else if (!only_words && strncmp(argv[i], "--", 2) == 0 &&
			 isalpha((unsigned char)argv[i][2]))
			i += take_option(options, argv + i);
		else if (!options->subcommand)
			options->subcommand = argv[i];
		else
			argv[options->count++] = argv[i];
		if (options->count && runs_command(options->subcommand))
			only_words = true;
	}
	argv[options->count] = NULL;
}

const char *options_or_variable(const struct options *options, enum option option)
{
	static const char *const variables[] = { [OPTION_HOST] = "LCDMUX_HOST",
						 [OPTION_PORT] = "LCDMUX_PORT",
						 [OPTION_CONTROL] = "LCDMUX_CONTROL" };
	const char *value =
		options->value[option] ? options->value[option] : getenv(variables[option]);

	return value && *value ? value : NULL;
}

int options_choice(const struct options *options, enum option option, const char *const *choices,
		   int fallback)
{
	int choice =
		options->value[option] ? words_find(choices, options->value[option]) : fallback;
	char allowed[128] = "";

	if (choice >= 0)
		return choice;
	for (; *choices; choices++)
		words_append_item(allowed, sizeof allowed, *choices);
	quit(EXIT_USAGE, "--%s takes one of: %s", option_names[option], allowed);
}

int options_milliseconds(const struct options *options, enum option option, int fallback)
{
	if (options->value[option] && !words_duration(options->value[option], &fallback))
		quit(EXIT_USAGE, "--%s takes a time of up to 24 days, such as 500ms, 10s, 5m or 1h",
		     option_names[option]);
	return fallback;
}

const char *options_priority(const struct options *options, const char *fallback)
{
	const char *const *visible = priority_names + PRIORITY_BACKGROUND;

	return visible[options_choice(options, OPTION_PRIORITY, visible,
				      words_find(visible, fallback))];
}
