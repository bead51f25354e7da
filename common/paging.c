#include "common/paging.h"

#include <string.h>

/* For a page, for a step of a tall screen, and the least in which a few words can be read. */
enum { PAGE_TIME = 24, STEP_TIME = 16, GLANCE_TIME = 4 };

enum { FASTEST_SPEED = 1 };

const char *const paging_alignment_names[] = { "left", "center", "right", NULL };

int paging_round_time(int columns, int width, int speed)
{
	/* As in LCDd, half a row of blanks separates the end from the start. */
	return width > columns ? PAGING_REST + (width + columns / 2) * speed : 0;
}

int paging_lines_on(const struct paging *paging, int page)
{
	return MIN(paging->lines_per_page, paging->line_count - page * paging->lines_per_page);
}

static int widest_on(const struct paging *paging, int page)
{
	int first = page * paging->lines_per_page, widest = 0;

	for (int i = 0; i < paging_lines_on(paging, page); i++)
		widest = MAX(widest, paging->widths[first + i]);
	return widest;
}

/* A tall screen moves up by one row at each step. Any other page is a single step. */
static int steps_on(const struct paging *paging, int page)
{
	return MAX(paging_lines_on(paging, page) - paging->rows, 0) + 1;
}

static int usual_step_time(const struct paging *paging, int page)
{
	int round = paging_round_time(paging->columns, widest_on(paging, page), paging->speed);

	return MAX(round, steps_on(paging, page) > 1 ? STEP_TIME : PAGE_TIME);
}

static int least_step_time(const struct paging *paging, int page)
{
	int width = widest_on(paging, page);

	if (width <= paging->columns)
		return GLANCE_TIME;
	/* A row of a tall screen also scrolls out of sight, so it needs a whole round. */
	if (steps_on(paging, page) > 1)
		return paging_round_time(paging->columns, width, paging->speed);
	return PAGING_REST + (width - paging->columns) * paging->speed + GLANCE_TIME;
}

static int64_t total_time(const struct paging *paging, int (*step_time)(const struct paging *, int))
{
	int64_t total = 0;

	for (int page = 0; page < paging->page_count; page++)
		total += (int64_t)steps_on(paging, page) * step_time(paging, page);
	return total;
}

void paging_plan(struct paging *paging)
{
	bool ends = paging->lifetime != PAGING_FOR_EVER;

	paging->lines_per_page = paging->is_one_screen ? paging->line_count : paging->rows;
	paging->page_count = (paging->line_count - 1) / paging->lines_per_page + 1;
	paging->speed = PAGING_USUAL_SPEED;
	paging->is_hurried = ends && paging->lifetime < total_time(paging, usual_step_time);
	if (ends && paging->lifetime < total_time(paging, least_step_time))
		paging->speed = FASTEST_SPEED;
	paging->time_needed = total_time(paging, least_step_time);
	if (paging->line_count <= paging->rows && widest_on(paging, 0) <= paging->columns)
		paging->time_needed = 0;
}

int paging_margin(const struct paging *paging, int line)
{
	int spare = MAX(paging->columns - paging->widths[line], 0);

	if (paging->alignment == ALIGN_LEFT)
		return 0;
	return paging->alignment == ALIGN_RIGHT ? spare : spare / 2;
}

int64_t paging_duration(const struct paging *paging, int page)
{
	int64_t step = usual_step_time(paging, page);

	if (!paging->time_needed)
		return 0;
	if (paging->is_hurried) {
		int64_t spare = MAX(paging->lifetime - paging->time_needed, 0);

		step = least_step_time(paging, page) +
		       spare / paging->page_count / steps_on(paging, page);
	}
	/* The daemon gives each row of a tall screen an equal share of its turn. */
	return steps_on(paging, page) > 1 ? step * paging_lines_on(paging, page) : step;
}

bool paging_is_screen_id(const char *id)
{
	static const char prefix[] = "page";

	if (strncmp(id, prefix, strlen(prefix)) != 0)
		return false;
	id += strlen(prefix);
	return *id && !id[strspn(id, "0123456789")];
}
