/* What sysinfo can tell, in words for panels of each size. */
#pragma once

#include "clients/sysinfo/readings.h"

enum { PAGE_TEXT_MAX = 128, PAGE_DETAILS = 3 };

struct page {
	char tiny[PAGE_TEXT_MAX], line[PAGE_TEXT_MAX]; /* all of it, for 8x1 and for 16x1 */
	char tiny_extra[PAGE_TEXT_MAX]; /* what takes its turn with that on 8x1, just now; or "" */
	char label[PAGE_TEXT_MAX], value[PAGE_TEXT_MAX]; /* the top row's left and right */
	int percent;					 /* for a bar under that, or -1 */
	char details[PAGE_DETAILS][PAGE_TEXT_MAX];	 /* for the rows that are left */
	char digits[8];					 /* "HH:MM", to fill four rows instead */
};

struct topic {
	const char *name;
	bool (*read)(struct page *page,
		     struct sample *previous); /* false if this machine cannot tell */
};

enum { TOPICS = 8 };
extern const struct topic topics[TOPICS];
