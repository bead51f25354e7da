#include "daemon/panel/keypad.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "common/clock.h"

/* A key that is down for longer is stuck, or its release was lost. */
#define HOLD_MAX (30 * SECOND)

bool keypad_init(struct keypad *keypad, int64_t repeat_delay, int64_t repeat_interval,
		 struct error *error)
{
	*keypad = (struct keypad){ .fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK),
				   .repeat_delay = repeat_delay,
				   .repeat_interval = repeat_interval,
				   .repeat_at = NEVER,
				   .lock = PTHREAD_MUTEX_INITIALIZER };
	if (keypad->fd < 0)
		return fail(error, "eventfd: %s", strerror(errno));
	return true;
}

void keypad_finish(struct keypad *keypad)
{
	close(keypad->fd);
}

void keypad_tap(struct keypad *keypad, const char *label)
{
	pthread_mutex_lock(&keypad->lock);
	if (keypad->count < KEYPAD_QUEUE) {
		snprintf(keypad->queue[keypad->count].text, sizeof keypad->queue->text, "%s",
			 label);
		keypad->count++;
	}
	eventfd_write(keypad->fd, 1);
	pthread_mutex_unlock(&keypad->lock);
}

void keypad_stop_repeating(struct keypad *keypad)
{
	*keypad->held.text = '\0';
	keypad->repeat_at = NEVER;
}

void keypad_hold(struct keypad *keypad, const char *label, int64_t now)
{
	if (!label) {
		keypad_stop_repeating(keypad);
		return;
	}
	if (strcmp(keypad->held.text, label) == 0) {
		keypad_repeat(keypad, now);
		return;
	}
	snprintf(keypad->held.text, sizeof keypad->held.text, "%s", label);
	keypad->held_since = now;
	keypad->repeat_at = keypad->repeat_delay ? now + keypad->repeat_delay : NEVER;
	keypad_tap(keypad, label);
}

int64_t keypad_repeat(struct keypad *keypad, int64_t now)
{
	if (now < keypad->repeat_at)
		return keypad->repeat_at;
	keypad_tap(keypad, keypad->held.text);
	keypad->repeat_at =
		now - keypad->held_since < HOLD_MAX ? now + keypad->repeat_interval : NEVER;
	return keypad->repeat_at;
}

int keypad_take(struct keypad *keypad, struct key_label labels[KEYPAD_QUEUE])
{
	eventfd_t signals;

	pthread_mutex_lock(&keypad->lock);
	eventfd_read(keypad->fd, &signals);
	int count = keypad->count;
	memcpy(labels, keypad->queue, sizeof keypad->queue);
	keypad->count = 0;
	pthread_mutex_unlock(&keypad->lock);
	return count;
}
