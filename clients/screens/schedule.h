/* When each value is read, when a reading is given up, and what is logged. It does no I/O. */
#pragma once

#include "clients/screens/values.h"

/* Files and commands that are being read at once. Followed commands come on top. */
enum { SCHEDULE_RUNNING_MAX = 128 };

struct schedule_owner {
	/* On success, schedule_end() must follow, at once or later, even after a stop. */
	bool (*start)(void *context, int value, struct error *error);
	void (*stop)(void *context, int value, struct error *reason); /* it may add to that */
	void *context;
};

struct reading {
	int64_t due_at, started_at;
	int64_t delay; /* before the last new try or, of a followed command, its last restart */
	uint64_t needed_in; /* the last round in which a page asked for it */
	bool is_running, is_stopped;
	bool is_reported; /* a problem is in the log, and its end is not */
	bool has_run;
	bool awaits_first_line; /* of a followed pipeline, and the log has not said so */
};

struct schedule {
	struct values *values;
	struct schedule_owner owner;
	struct reading *readings;
	uint64_t round;
	int64_t epoch; /* when the time of day was 0 */
	int running, next_to_start;
	bool reads_once; /* every value, used or not; of a followed one, the first line */
};

void schedule_init(struct schedule *schedule, struct values *values, struct schedule_owner owner);
void schedule_finish(struct schedule *schedule);

/*
 * Values that decide pages, are graphed or are followed are always read. The others are read only
 * if they have been asked for since the round began.
 */
void schedule_begin_round(struct schedule *schedule);
void schedule_ask_for(struct schedule *schedule, int value);

/* The value is read again as soon as it is needed, or as soon as the present reading has ended. */
void schedule_outdate(struct schedule *schedule, int value);

/*
 * Beats fall on the seconds of the time of day. If that was set, the built-in values are outdated.
 */
void schedule_follow_clock(struct schedule *schedule, int64_t epoch, bool was_set);

/* Starts and stops what is due. Returns when to call it next, or NEVER. */
int64_t schedule_run(struct schedule *schedule, int64_t now);

/* A followed command has printed a line. */
void schedule_take_line(struct schedule *schedule, int value, const char *line, int64_t now);

/*
 * With no text and a problem, it has failed. With both, the text counts and the problem is logged.
 */
struct outcome {
	const char *text, *problem;
	bool has_age; /* as a file on a disk has */
	int64_t age;
};

void schedule_end(struct schedule *schedule, int value, struct outcome outcome, int64_t now);
