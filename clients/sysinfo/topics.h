/* What sysinfo can tell, in words for panels of each size. */
#pragma once

#include "clients/lib/readings.h"

enum { SUMMARY_TEXT_MAX = 128, SUMMARY_DETAILS = 3 };

struct summary {
	char tiny[SUMMARY_TEXT_MAX], line[SUMMARY_TEXT_MAX]; /* all of it, for 8x1 and for 16x1 */
	char tiny_extra[SUMMARY_TEXT_MAX]; /* in the place of tiny, just now; or "" */
	char label[SUMMARY_TEXT_MAX], value[SUMMARY_TEXT_MAX]; /* the top row's left and right */
	int percent;					       /* for a bar under that, or -1 */
	char details[SUMMARY_DETAILS][SUMMARY_TEXT_MAX];       /* for the rows that are left */
	char digits[8]; /* "HH:MM", to fill four rows instead */
};

struct topic {
	const char *name;
	bool (*read)(struct summary *summary,
		     struct sample *previous); /* false if this machine cannot tell */
};

enum { TOPICS = 8 };
extern const struct topic topics[TOPICS];
