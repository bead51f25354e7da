#include "clients/screens/schedule.h"

#include <string.h>

#include "clients/lib/allocate.h"
#include "common/words.h"

/* A followed command that ran for the longest delay starts again with the shortest. */
#define RESTART_DELAY_MIN SECOND
#define RESTART_DELAY_MAX (60 * SECOND)

/* A reading that has failed is tried again. The longest delay is for "every = once". */
#define RETRY_DELAY_MIN (5 * SECOND)
#define RETRY_DELAY_MAX (600 * SECOND)

/* A file is read again when it would be too old. Its last text stands while that is done. */
#define REREADING_TIME (SECOND / 4)

/* Longer than a first line takes over a slow network, and shorter than a user's patience. */
#define SILENCE_TIME (15 * SECOND)
#define BUFFERING_HINT                                                                             \
	"a command before or after a | may be buffering its output; see \"Followed commands\" in " \
	"screens.md"

static const struct value_config *config_of(const struct schedule *schedule, int value)
{
	return &schedule->values->config->values[value];
}

static bool keeps_running(const struct schedule *schedule, int value)
{
	return config_of(schedule, value)->source == SOURCE_FOLLOW && !schedule->reads_once;
}

/* "||" is no pipe. */
static bool is_followed_pipeline(const struct value_config *config)
{
	const char *at = config->text;

	while (config->source == SOURCE_FOLLOW && (at = strchr(at, '|'))) {
		if (at[1] != '|')
			return true;
		at += 2;
	}
	return false;
}

void schedule_init(struct schedule *schedule, struct values *values, struct schedule_owner owner)
{
	*schedule = (struct schedule){
		.values = values,
		.owner = owner,
		.readings = allocate((size_t)values->config->value_count, sizeof(struct reading)),
		.round = 1,
	};
	for (int i = 0; i < values->config->value_count; i++)
		schedule->readings[i].awaits_first_line =
			is_followed_pipeline(config_of(schedule, i));
}

void schedule_finish(struct schedule *schedule)
{
	free(schedule->readings);
}

void schedule_begin_round(struct schedule *schedule)
{
	schedule->round++;
}

void schedule_ask_for(struct schedule *schedule, int value)
{
	schedule->readings[value].needed_in = schedule->round;
}

void schedule_outdate(struct schedule *schedule, int value)
{
	if (!keeps_running(schedule, value) && config_of(schedule, value)->every != NEVER)
		schedule->readings[value].due_at = 0;
}

void schedule_follow_clock(struct schedule *schedule, int64_t epoch, bool was_set)
{
	schedule->epoch = epoch;
	for (int i = 0; was_set && i < schedule->values->config->value_count; i++)
		if (config_of(schedule, i)->built_in)
			schedule_outdate(schedule, i);
}

/* One line when a problem begins, and one when it ends. */
static void report(struct schedule *schedule, int value, const char *problem)
{
	struct reading *reading = &schedule->readings[value];

	if (reading->is_reported == (problem != NULL))
		return;
	reading->is_reported = problem;
	values_log(schedule->values, value, problem ? problem : "it works again");
}

static void stop(struct schedule *schedule, int value, struct error *reason)
{
	schedule->readings[value].is_stopped = true;
	schedule->owner.stop(schedule->owner.context, value, reason);
}

static void plan_restart(struct reading *reading, int64_t now)
{
	if (now - reading->started_at >= RESTART_DELAY_MAX)
		reading->delay = 0;
	reading->delay = CLAMP(2 * reading->delay, RESTART_DELAY_MIN, RESTART_DELAY_MAX);
	reading->due_at = now + reading->delay;
}

static void take_failure(struct schedule *schedule, int value, const char *problem, int64_t now)
{
	struct reading *reading = &schedule->readings[value];
	int64_t every = config_of(schedule, value)->every;

	values_fail(schedule->values, value);
	report(schedule, value, problem);
	if (keeps_running(schedule, value))
		return;
	reading->delay = CLAMP(2 * reading->delay, RETRY_DELAY_MIN,
			       every == NEVER ? RETRY_DELAY_MAX : every);
	reading->due_at = MIN(reading->due_at, now + reading->delay);
}

static void take_text(struct schedule *schedule, int value, struct outcome outcome, int64_t now)
{
	const struct value_config *config = config_of(schedule, value);
	struct reading *reading = &schedule->readings[value];
	bool can_be_too_old = outcome.has_age && config->expires != NEVER;
	int64_t time = can_be_too_old ? now - outcome.age : now;
	struct error problem;

	if (can_be_too_old && outcome.age >= config->expires) {
		error_set(&problem, "the file is too old, as it was last written %lld s ago",
			  (long long)(outcome.age / SECOND));
		values_discard(schedule->values, value);
		take_failure(schedule, value, problem.text, now);
		return;
	}
	if (can_be_too_old && config->every != NEVER) {
		reading->due_at = MIN(reading->due_at, time + config->expires);
		time += REREADING_TIME;
	}
	reading->delay = 0;
	values_set(schedule->values, value, outcome.text, time);
	if (can_be_too_old)
		schedule->values->list[value].fails_at_expiry = true;
	report(schedule, value, outcome.problem);
}

void schedule_take_line(struct schedule *schedule, int value, const char *line, int64_t now)
{
	if (schedule->readings[value].is_stopped)
		return;
	schedule->readings[value].awaits_first_line = false;
	values_set(schedule->values, value, line, now);
	report(schedule, value, NULL);
	if (schedule->reads_once)
		stop(schedule, value, &(struct error){ "" });
}

void schedule_end(struct schedule *schedule, int value, struct outcome outcome, int64_t now)
{
	struct reading *reading = &schedule->readings[value];

	reading->is_running = false;
	if (keeps_running(schedule, value))
		plan_restart(reading, now);
	else
		schedule->running--;
	if (reading->is_stopped)
		return;
	if (outcome.text)
		take_text(schedule, value, outcome, now);
	else if (outcome.problem)
		take_failure(schedule, value, outcome.problem, now);
	else if (schedule->reads_once)
		take_failure(schedule, value, "it ended with no line", now);
}

/*
 * It keeps its beat, unless it has fallen a whole beat behind. Beats of whole seconds fall on those
 * of the clock, so that we wake once for all. The built-in ones also meet each whole minute.
 */
static int64_t next_beat(const struct schedule *schedule, int value, int64_t now)
{
	const struct value_config *config = config_of(schedule, value);
	int64_t every = config->every, due_at = schedule->readings[value].due_at;

	if (every == NEVER)
		return NEVER;
	if (config->built_in)
		return now + every - (now - schedule->epoch) % every;

	int64_t beat = due_at && now - due_at < every ? due_at + every : now + every;
	if (every % SECOND)
		return beat;
	beat += SECOND / 2;
	return beat - (beat - schedule->epoch) % SECOND;
}

static void start(struct schedule *schedule, int value, int64_t now)
{
	struct reading *reading = &schedule->readings[value];
	struct error error;

	reading->due_at = next_beat(schedule, value, now);
	reading->started_at = now;
	reading->is_running = reading->has_run = true;
	reading->is_stopped = false;
	if (!keeps_running(schedule, value))
		schedule->running++;
	if (!schedule->owner.start(schedule->owner.context, value, &error))
		schedule_end(schedule, value, (struct outcome){ .problem = error.text }, now);
}

/* These two return when they will be due. */
static int64_t log_if_silent(struct schedule *schedule, int value, int64_t now)
{
	struct reading *reading = &schedule->readings[value];

	if (!reading->awaits_first_line)
		return NEVER;
	if (now < reading->started_at + SILENCE_TIME)
		return reading->started_at + SILENCE_TIME;
	reading->awaits_first_line = false;
	values_log(schedule->values, value, "it has printed no line yet; " BUFFERING_HINT);
	return NEVER;
}

static int64_t stop_if_late(struct schedule *schedule, int value, int64_t now)
{
	const struct reading *reading = &schedule->readings[value];
	int64_t timeout = config_of(schedule, value)->timeout;
	struct error problem;

	if (reading->is_stopped)
		return NEVER;
	if (now < reading->started_at + timeout)
		return reading->started_at + timeout;
	error_set(&problem, "it gave no answer within its timeout of %g s",
		  (double)timeout / SECOND);
	stop(schedule, value, &problem);
	if (reading->awaits_first_line)
		words_append(problem.text, sizeof problem.text, "; " BUFFERING_HINT);
	take_failure(schedule, value, problem.text, now);
	return NEVER;
}

static bool is_needed(const struct schedule *schedule, int value)
{
	const struct value_config *config = config_of(schedule, value);
	const struct reading *reading = &schedule->readings[value];

	if (schedule->reads_once)
		return !reading->has_run;
	if (config->source == SOURCE_FOLLOW)
		return config->is_used;
	return config->decides_pages || config->is_graphed || reading->needed_in == schedule->round;
}

/* Returns when the value needs us next. */
static int64_t attend(struct schedule *schedule, int value, int64_t now)
{
	const struct reading *reading = &schedule->readings[value];

	if (!reading->is_running && is_needed(schedule, value) && now >= reading->due_at) {
		/* The end of another reading brings us back. */
		if (schedule->running == SCHEDULE_RUNNING_MAX && !keeps_running(schedule, value))
			return NEVER;
		start(schedule, value, now);
		schedule->next_to_start = value + 1;
	}
	if (reading->is_running && keeps_running(schedule, value))
		return log_if_silent(schedule, value, now);
	if (reading->is_running)
		return stop_if_late(schedule, value, now);
	return is_needed(schedule, value) ? reading->due_at : NEVER;
}

/* It begins after the value that was started last, so that each gets a turn under the limit. */
int64_t schedule_run(struct schedule *schedule, int64_t now)
{
	int count = schedule->values->config->value_count, first = schedule->next_to_start;
	int64_t next = NEVER;

	for (int i = 0; i < count; i++) {
		int64_t its_next = attend(schedule, (first + i) % count, now);

		next = MIN(next, its_next);
	}

	int64_t expiry = values_expire(schedule->values, now);
	return MIN(next, expiry);
}
