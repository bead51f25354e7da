#include "protocol/priority.h"

const char *const priority_names[PRIORITIES + 1] = { "hidden",	   "idle",  "background", "info",
						     "foreground", "alert", "input" };

bool priority_rotates(enum priority priority)
{
	return priority == PRIORITY_INFO || priority == PRIORITY_FOREGROUND;
}

/* These are LCDd's ranges. */
enum priority priority_of_number(int number)
{
	if (number <= 64)
		return PRIORITY_FOREGROUND;
	if (number < 192)
		return PRIORITY_INFO;
	return PRIORITY_BACKGROUND;
}
