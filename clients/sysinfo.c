#include <stdlib.h>
#include <string.h>

#include "clients/lib/rows.h"
#include "clients/lib/subcommand.h"
#include "clients/lib/uplink.h"
#include "clients/sysinfo/summary_layout.h"
#include "common/clock.h"
#include "common/words.h"

struct sysinfo {
	struct loop loop;
	struct uplink uplink;
	const char *priority;
	int count;
	struct topic_screen {
		const struct topic *topic;
		struct sample previous;
	} screens[TOPICS];
	const struct topic_screen *updated; /* the one that showed at the last step, or NULL */
	int64_t next_update;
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
static int64_t next_second(void)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	return clock_now() + SECOND - now.tv_nsec;
}

/* Each screen is filled once, so that none comes up blank; then only the one that shows is. */
static void on_up(void *context)
{
	struct sysinfo *sysinfo = context;
	struct channel *channel = &sysinfo->uplink.channel;

	for (int i = 0; i < sysinfo->count; i++) {
		summary_layout_add_screen(channel, sysinfo->screens[i].topic->name,
					  sysinfo->priority);
		update(channel, &sysinfo->screens[i]);
	}
	channel_sync(channel);
	sysinfo->updated = NULL;
}

/* Returns when to call it next. */
static int64_t update_shown(struct sysinfo *sysinfo)
{
	struct channel *channel = &sysinfo->uplink.channel;
	struct topic_screen *shown = NULL;

	for (int i = 0; i < sysinfo->count; i++)
		if (strcmp(channel->shown, sysinfo->screens[i].topic->name) == 0)
			shown = &sysinfo->screens[i];
	if (shown && (shown != sysinfo->updated || clock_now() >= sysinfo->next_update)) {
		sysinfo->next_update = next_second();
		update(channel, shown);
	}
	sysinfo->updated = shown;
	return shown ? sysinfo->next_update : NEVER;
}

static int64_t step(void *context)
{
	struct sysinfo *sysinfo = context;

	uplink_begin_step(&sysinfo->uplink);

	int64_t for_update = uplink_is_ready(&sysinfo->uplink) ? update_shown(sysinfo) : NEVER;
	int64_t for_uplink = uplink_end_step(&sysinfo->uplink);
	return MIN(for_update, for_uplink);
}

/* Only a signal ends it. */
static int run(const struct options *options)
{
	static struct sysinfo sysinfo;

	sysinfo.priority = options_priority(options, "info");
	sysinfo.uplink = (struct uplink){ .loop = &sysinfo.loop,
					  .options = options,
					  .policy = FIND_PORT,
					  .name = "sysinfo",
					  .meanwhile = UPLINK_WAITS,
					  .ends_at_first_refusal = true,
					  .on_up = on_up,
					  .context = &sysinfo };
	choose_all(&sysinfo, options);
	loop_init(&sysinfo.loop, step, &sysinfo);
	loop_run(&sysinfo.loop);
	return EXIT_FAILURE;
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
