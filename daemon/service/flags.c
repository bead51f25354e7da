#include "daemon/service/flags.h"

#include <errno.h>
#include <getopt.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/words.h"

#define LCDD_FILE "/etc/LCDd.conf"

enum {
	FLAG_VERSION = 256,
	FLAG_CHECK_CONFIG,
	FLAG_DETECT,
	FLAG_TEST_PATTERN,
	FLAG_WEB,
	FLAG_PID_FILE
};

static const struct flag {
	int letter;
	const char *name, *value;
	const char *help;
	const char *setting; /* that it only sets */
} table[] = {
	{ 'c', "config", "FILE", "read FILE: ours, or an LCDd.conf", NULL },
	{ 'd', "driver", "NAME", "use this driver of LCDd's, or backend of ours", NULL },
	{ 'f', "foreground", NULL, "do not detach", "server.foreground" },
	{ 'a', "address", "HOST", "listen on HOST (localhost)", NULL },
	{ 'p', "port", "PORT", "listen on PORT (13666)", NULL },
	{ 'u', "user", "USER", "run as USER if started as root (nobody)", "server.user" },
	{ 'w', "wait-time", "SECONDS", "show each screen this long (4)", "screens.duration" },
	{ 's', "syslog", "yes|no", "log to syslog (when detached)", "server.syslog" },
	{ 'r', "report-level", "0-5", "log from only fatal errors to everything (3)",
	  "server.log_level" },
	{ 'i', "server-screen", "yes|no", "give the server's screen a turn among the others",
	  "screens.server_screen" },
	{ 'o', "option", "SECTION.KEY=VALUE", "set any setting; see lcdmux.conf(5)", NULL },
	{ FLAG_WEB, "web", "PORT", "serve the panel at http://localhost:PORT/", "web.port" },
	{ FLAG_PID_FILE, "pid-file", "FILE", "write the number of the process to FILE",
	  "server.pid_file" },
	{ FLAG_DETECT, "detect", NULL, "find the panel, print its settings, and exit", NULL },
	{ FLAG_TEST_PATTERN, "test-pattern", NULL,
	  "show rulers and every ROM code, in the foreground", NULL },
	{ FLAG_CHECK_CONFIG, "check-config", NULL, "print the effective settings, and exit", NULL },
	{ FLAG_VERSION, "version", NULL, "print the version, and exit", NULL },
	{ 'h', "help", NULL, "print this, and exit", NULL },
};

void flags_print_help(FILE *stream)
{
	fputs("Usage: lcdmuxd [OPTION...]\n"
	      "Share one character LCD among LCDproc clients.\n\n",
	      stream);
	for (const struct flag *flag = table; flag < table + COUNT(table); flag++) {
		char form[64] = "";

		words_append(form, sizeof form, flag->letter < FLAG_VERSION ? "-%c, " : "    ",
			     flag->letter);
		words_append(form, sizeof form, "--%s %s", flag->name,
			     flag->value ? flag->value : "");
		fprintf(stream, strlen(form) > 26 ? "  %s\n%30s%s\n" : "  %-26s%2s%s\n", form, "",
			flag->help);
	}
	fputs("\nWithout -c it reads " FLAGS_DEFAULT_FILE ", if there is one.\n"
	      "With no settings it runs an emulated 16x2 panel: try \"lcdmuxd -f\".\n"
	      "SIGTERM stops it, and SIGHUP makes it read its settings again.\n",
	      stream);
}

static bool add_override(struct sources *sources, const char *name, const char *value,
			 struct error *error)
{
	if (sources->override_count == OVERRIDES_MAX)
		return fail(error, "more than %d settings on the command line", OVERRIDES_MAX);
	sources->overrides[sources->override_count++] = (struct override){ name, value };
	return true;
}

static bool add_driver(struct sources *sources, const char *name, struct error *error)
{
	for (int i = 0; i < DRIVERS_MAX; i++) {
		if (!sources->drivers[i]) {
			sources->drivers[i] = name;
			return true;
		}
	}
	return fail(error, "more than %d drivers", DRIVERS_MAX);
}

static bool apply(struct flags *flags, const struct flag *flag, char *value, struct error *error)
{
	struct sources *sources = &flags->sources;
	const char *name;
	int64_t level;

	switch (flag->letter) {
	case 'c':
		sources->path = value;
		return true;
	case 'd':
		return add_driver(sources, value, error);
	case 'a':
		sources->address = value;
		return true;
	case 'p':
		sources->port = value;
		return true;
	case 'r':
		if (words_number(value, 10, LEVEL_FATAL, LEVEL_DEBUG, &level))
			return add_override(sources, flag->setting, log_level_names[level], error);
		return add_override(sources, flag->setting, value, error);
	case 'o':
		name = strsep(&value, "=");
		if (!value)
			return fail(error, "-o takes SECTION.KEY=VALUE, as in -o panel.size=20x4");
		return add_override(sources, name, value, error);
	case FLAG_TEST_PATTERN:
		flags->test_pattern = true;
		return add_override(sources, "server.foreground", "yes", error);
	case FLAG_CHECK_CONFIG:
		flags->action = ACTION_CHECK_CONFIG;
		return true;
	case FLAG_DETECT:
		flags->action = ACTION_DETECT;
		return true;
	case FLAG_VERSION:
		flags->action = ACTION_VERSION;
		return true;
	case 'h':
		flags->action = ACTION_HELP;
		return true;
	default:
		return add_override(sources, flag->setting, value ? value : "yes", error);
	}
}

static void choose_file(struct flags *flags)
{
	struct sources *sources = &flags->sources;

	if (!sources->path && words_find(sources->drivers, "hd44780") >= 0 &&
	    access(LCDD_FILE, F_OK) == 0)
		sources->path = LCDD_FILE;
	if (!sources->path && access(FLAGS_DEFAULT_FILE, F_OK) == 0)
		sources->path = FLAGS_DEFAULT_FILE;
	if (sources->path && *sources->path != '/' && flags->action == ACTION_RUN &&
	    getcwd(flags->path, sizeof flags->path)) {
		words_append(flags->path, sizeof flags->path, "/%s", sources->path);
		sources->path = flags->path;
	}
}

/* It is the file that is named, even one that is still to be made, but never a device. */
static void choose_file_to_save(struct flags *flags)
{
	const char *path = flags->sources.path;
	struct stat status = { 0 };

	flags->file_to_save = FLAGS_DEFAULT_FILE;
	if (!path)
		return;
	if (stat(path, &status) < 0 && errno == ENOENT) {
		flags->file_to_save = path;
		flags->sources.path = NULL;
	} else if (S_ISREG(status.st_mode)) {
		flags->file_to_save = path;
	}
}

bool flags_parse(struct flags *flags, int argc, char **argv, struct error *error)
{
	struct option options[COUNT(table) + 1] = { 0 };
	char letters[2 * COUNT(table) + 2] = ":";

	*flags = (struct flags){ 0 };
	for (int i = 0; i < COUNT(table); i++) {
		options[i] = (struct option){ table[i].name,
					      table[i].value ? required_argument : no_argument,
					      NULL, table[i].letter };
		if (table[i].letter < FLAG_VERSION)
			words_append(letters, sizeof letters, "%c%s", table[i].letter,
				     table[i].value ? ":" : "");
	}
	for (int letter; (letter = getopt_long(argc, argv, letters, options, NULL)) != -1;) {
		const struct flag *flag = table;

		if (letter == ':')
			return fail(error, "%s needs a value; try --help", argv[optind - 1]);
		if (letter == '?')
			return fail(error, "%s is not an option; try --help", argv[optind - 1]);
		while (flag->letter != letter)
			flag++;
		if (!apply(flags, flag, optarg, error))
			return false;
	}
	choose_file(flags);
	if (flags->action == ACTION_DETECT)
		choose_file_to_save(flags);
	if (optind != argc)
		return fail(error, "%s is not an option; a file is given with -c", argv[optind]);
	return true;
}
