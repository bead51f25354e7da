/*
 * Carries a display's own keys from the panel thread to the event loop, and repeats a held one.
 * Here a key goes by its label, which says where it is on the device, such as "2" or "4_1".
 */
#pragma once

#include <pthread.h>

#include "common/error.h"

enum { KEYPAD_QUEUE = 32 };

struct key_label {
	char text[8];
};

struct keypad {
	int fd; /* an eventfd: readable while presses wait */
	int64_t repeat_delay, repeat_interval;

	/* The panel thread's own. */
	struct key_label held; /* "" for none */
	int64_t held_since, repeat_at;
	int64_t read_at; /* when the device's keys were last taken */

	/* Shared, under the lock. */
	pthread_mutex_t lock;
	struct key_label queue[KEYPAD_QUEUE];
	int count;
};

/* With a repeat_delay of 0, no key repeats. */
bool keypad_init(struct keypad *keypad, int64_t repeat_delay, int64_t repeat_interval,
		 struct error *error);
void keypad_finish(struct keypad *keypad);

/* For a device that tells only of presses. */
void keypad_tap(struct keypad *keypad, const char *label);

/* For a device that tells which key is down. NULL says that none is. */
void keypad_hold(struct keypad *keypad, const char *label, int64_t now);

/* For when it is no longer certain that the held key is down. The next report is a new press. */
void keypad_stop_repeating(struct keypad *keypad);

/* Repeats the held key if that is due. Returns when it next is, or NEVER. */
int64_t keypad_repeat(struct keypad *keypad, int64_t now);

/* For the event loop: takes the presses that wait, and returns how many. */
int keypad_take(struct keypad *keypad, struct key_label labels[KEYPAD_QUEUE]);
