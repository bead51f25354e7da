/*
 * Which pages there are just now, as "when" and "each" have it. A page is as many rows of a screen
 * as the panel has, for one line of its "each".
 */
#pragma once

#include "clients/screens/values.h"

/* The daemon's usual limit is 256 screens. The rest are for changes, and for the menu's answer. */
enum { PAGES_MAX = 250 };

struct page {
	const struct screen_config *screen; /* NULL if a reload has removed it */
	int line, first_row;
};

/* The pages of one priority, in the file's order. */
struct page_class {
	const struct page *pages;
	int count;
	bool is_lasting; /* it has a screen that shows whatever the values are */
};

/* It must stay at its address. */
struct pages {
	struct values *values;
	int height;
	struct page list[PAGES_MAX];
	int count;
	struct page_class classes[PRIORITIES];
	bool are_too_many;
	uint64_t updates; /* a count, by which others can tell that they are behind */

	/* It shows only if nothing else can, and names the values whose failure has caused that. */
	struct failure_screen {
		struct screen_config screen;
		struct row_config rows[2];
		struct piece pieces[2];
		char names[200];
	} failure;
};

void pages_init(struct pages *pages, struct values *values, int height);
void pages_update(struct pages *pages);

/* After a reload, a page belongs to the screen that has its own screen's name. */
void pages_translate(struct page *page, const struct config *config);
void pages_switch_file(struct pages *pages, struct values *values);

/* By the file's order, as strcmp() does. */
int pages_compare(const struct page *a, const struct page *b);

/* The place of the first page of the class that is not before this one. It may be the count. */
int pages_find_place(const struct page_class *class, const struct page *page);
bool pages_has(const struct page_class *class, const struct page *page);

int pages_count_rows(const struct pages *pages, const struct page *page);
struct scope pages_scope(const struct pages *pages, const struct page *page);
