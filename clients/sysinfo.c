#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/lib/rows.h"
#include "clients/lib/subcommand.h"
#include "clients/sysinfo/summary_layout.h"
#include "common/clock.h"
#include "common/words.h"

enum { RECONNECT_SECONDS = 1 };

struct sysinfo {
	const char *priority;
	int count;
	struct topic_screen {
		const struct topic *topic;
		struct sample previous;
	} screens[TOPICS];
};

static void choose(struct sysinfo *sysinfo, const char *name)
{
	const struct topic *topic = topics;
	char names[128] = "";

	for (; topic < topics + TOPICS && strcmp(topic->name, name) != 0; topic++)
		words_append(names, sizeof names, " %s", topic->name);
	if (topic == topics + TOPICS)
		quit(EXIT_USAGE, "\"%s\" is not a screen; the screens are:%s", name, names);
	for (int i = 0; i < sysinfo->count; i++)
		if (sysinfo->screens[i].topic == topic)
			return;
	sysinfo->screens[sysinfo->count++].topic = topic;
}

static void choose_all(struct sysinfo *sysinfo, const struct options *options)
{
	for (int i = 0; i < options->count; i++)
		for (char *rest = options->words[i]; rest;)
			choose(sysinfo, strsep(&rest, ","));
	for (int i = 0; i < TOPICS && !options->count; i++) {
		struct summary summary = { 0 };

		if (topics[i].read(&summary, &(struct sample){ 0 }))
			choose(sysinfo, topics[i].name);
	}
}

static void update(struct channel *channel, struct topic_screen *topic_screen)
{
	struct summary summary = { .percent = -1 };

	topic_screen->topic->read(&summary, &topic_screen->previous);
	summary_layout_put(channel, topic_screen->topic->name, &summary);
}

/* Just after the clock's next second, so that it never shows one twice. */
static int milliseconds_to_next_second(void)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	return 1005 - (int)(now.tv_nsec / MILLISECOND);
}

/* Each screen is filled once, so that none comes up blank; then only the one that shows is. */
static void serve(struct sysinfo *sysinfo, struct channel *channel)
{
	if (!channel_greet(channel, "sysinfo"))
		return;
	for (int i = 0; i < sysinfo->count; i++) {
		summary_layout_add_screen(channel, sysinfo->screens[i].topic->name,
					  sysinfo->priority);
		update(channel, &sysinfo->screens[i]);
	}
	while (channel_sync(channel)) {
		channel_listen(channel, *channel->shown ? milliseconds_to_next_second() : -1);
		for (int i = 0; i < sysinfo->count; i++)
			if (strcmp(channel->shown, sysinfo->screens[i].topic->name) == 0)
				update(channel, &sysinfo->screens[i]);
	}
}

static int run(const struct options *options)
{
	struct sysinfo sysinfo = { .priority = options_priority(options, "info") };
	struct channel channel;
	struct error error;

	choose_all(&sysinfo, options);
	for (bool first = true;; first = false) {
		if (channel_open(&channel, options, &error)) {
			channel.on_refusal = first ? REFUSAL_ENDS_PROGRAM : REFUSAL_IS_LOSS;
			serve(&sysinfo, &channel);
			channel_close(&channel);
			tell_user("the daemon has gone; lcdmux is waiting for it");
		} else if (first) {
			tell_user("%s", error.text);
			if (!options->value[OPTION_WAIT])
				return EXIT_NO_DAEMON;
		}
		sleep(RECONNECT_SECONDS);
	}
}

const struct subcommand sysinfo_subcommand = {
	.name = "sysinfo",
	.usage = "[OPTION...] [SCREEN...]",
	.summary = "Show this machine's address, time and load",
	.help = "The screens are host, clock, cpu, memory, disk, temperature, network and uptime.\n"
		"If you name none, it shows all that this machine has. It runs until it is\n"
		"stopped, and reconnects when the daemon restarts.\n\n"
		"Examples:\n"
		"  lcdmux sysinfo\n"
		"  lcdmux sysinfo host clock\n\n"
		"Options:\n"
		"  --wait           Wait for a daemon that is not running yet.\n" PRIORITY_HELP(
			"info"),
	.options = TAKES(PRIORITY) | TAKES(WAIT),
	.most = ANY_NUMBER,
	.run = run,
};
