/*
 * A display's own keys. This file says when the device must next be read, repeats a held key, and
 * carries each press from the panel thread to the event loop. Here a key goes by its label, which
 * says where it is on the device, such as "2" or "4_1".
 */
#pragma once

#include <pthread.h>

#include "common/clock.h"
#include "common/error.h"

enum { KEYPAD_QUEUE = 32 };

struct key_label {
	char text[8];
};

/* For a device that tells only of the key that is down, and only when it is asked. */
struct key_polling {
	bool is_needed;	  /* false for a device that reports its keys by itself */
	int64_t interval; /* from the end of one poll to the next, while nothing else is sent */

	/* The most that is sent between two polls, as a time. One instruction may take longer. */
	int64_t limit_in_frame, limit_in_repair;
};

/* For a device on which asking is quick. LCDd asks 32 times a second. */
#define KEY_POLLING_QUICK                                                                          \
	((struct key_polling){ true, 32 * MILLISECOND, 64 * MILLISECOND, 64 * MILLISECOND })

struct keypad {
	int fd; /* an eventfd: readable while presses wait */
	int64_t repeat_delay, repeat_interval;

	/* The panel thread's own. */
	struct key_polling polling;
	int64_t read_at;       /* when the device was last read */
	int64_t report_due;    /* when a report that has begun will be judged; or NEVER */
	int64_t pressed_at;    /* of the last press or repeat */
	struct key_label held; /* "" for none */
	int64_t held_since, repeat_at;

	/* Shared, under the lock. */
	pthread_mutex_t lock;
	struct key_label queue[KEYPAD_QUEUE];
	int count;
};

/* With a repeat_delay of 0, no key repeats. */
bool keypad_init(struct keypad *keypad, int64_t repeat_delay, int64_t repeat_interval,
		 struct error *error);
void keypad_finish(struct keypad *keypad);

/* For the event loop: takes the presses that wait, and returns how many. */
int keypad_take(struct keypad *keypad, struct key_label labels[KEYPAD_QUEUE]);

/* The rest is for the panel thread. These five say when to read the device. */

/* A display has been started. A key that was held before does not go on repeating. */
void keypad_begin(struct keypad *keypad, const struct key_polling *polling, int64_t now);

/* The one time at which the device must be read: for a poll, an unfinished report or a repeat. */
int64_t keypad_deadline(const struct keypad *keypad);

/* The device has been read. This repeats the held key, if that is due. */
void keypad_note_read(struct keypad *keypad, int64_t now);

/* Whether a poll must come before a transfer that would end at that time. */
bool keypad_needs_poll(const struct keypad *keypad, int64_t transfer_ends, bool in_repair);

/* When a repair that is due may begin. If it could miss a key, it waits while keys are in use. */
int64_t keypad_allows_repair_at(const struct keypad *keypad, int64_t due);

/* These four are for what the device says. */

/* For a device that tells only of presses. */
void keypad_tap(struct keypad *keypad, const char *label);

/* For a device that tells which key is down. NULL says that none is. */
void keypad_hold(struct keypad *keypad, const char *label, int64_t now);

/* A report is not whole yet, and is to be judged then. NEVER says that none is under way. */
void keypad_await_report(struct keypad *keypad, int64_t due);

/* Rubbish has come, which may have been the report of the held key's release. */
void keypad_note_rubbish(struct keypad *keypad);
