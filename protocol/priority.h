/* The priority of a screen. The panel shows a screen of the highest priority that has any. */
#pragma once

#include <stdbool.h>

enum priority {
	PRIORITY_HIDDEN,
	PRIORITY_IDLE, /* LCDd does not have it. Of its screens the latest shows. */
	PRIORITY_BACKGROUND,
	PRIORITY_INFO,
	PRIORITY_FOREGROUND,
	PRIORITY_ALERT,
	PRIORITY_INPUT,
	PRIORITIES,
};

extern const char *const priority_names[PRIORITIES + 1];

/* Whether all screens of that priority take turns. In the others, only kept messages do. */
bool priority_rotates(enum priority priority);

/* Clients older than protocol 0.3 give a number, from 1 up. */
enum priority priority_of_number(int number);
