#include "clients/screens/pages.h"

#include <string.h>

#include "clients/allocate.h"
#include "clients/rows.h"
#include "clients/screens/condition.h"
#include "common/paging.h"

void pages_init(struct pages *pages, struct values *values, int height)
{
	*pages = (struct pages){ .values = values, .height = height, .turn_ends = NEVER };
	for (int priority = 0; priority < PRIORITIES; priority++)
		TAILQ_INIT(&pages->classes[priority].pages);
	TAILQ_INIT(&pages->gone);
}

static struct screen_page *page_after(const struct page_class *class, struct screen_page *page)
{
	return TAILQ_NEXT(page, link) ? TAILQ_NEXT(page, link) : TAILQ_FIRST(&class->pages);
}

static struct screen_page *page_before(const struct page_class *class, struct screen_page *page)
{
	struct screen_page *before = TAILQ_PREV(page, page_list, link);

	return before ? before : TAILQ_LAST(&class->pages, page_list);
}

static void remove_page(struct pages *pages, struct screen_page *page)
{
	struct page_class *class = &pages->classes[page->screen->priority];
	struct screen_page *next = page_after(class, page);

	if (class->current == page)
		class->current = next == page ? NULL : next;
	if (pages->shown == page)
		pages_note_shown(pages, "");
	TAILQ_REMOVE(&class->pages, page, link);
	TAILQ_INSERT_TAIL(&pages->gone, page, link);
	pages->have_changed = true;
}

void pages_remove_unwanted(struct pages *pages)
{
	for (int priority = 0; priority < PRIORITIES; priority++) {
		for (struct screen_page *page = TAILQ_FIRST(&pages->classes[priority].pages), *next;
		     page; page = next) {
			next = TAILQ_NEXT(page, link);
			if (page->is_wanted)
				page->is_wanted = false;
			else
				remove_page(pages, page);
		}
	}
}

static void want_page(struct pages *pages, const struct screen_config *screen, int line,
		      int first_row)
{
	struct page_class *class = &pages->classes[screen->priority];
	struct screen_page *page;

	TAILQ_FOREACH(page, &class->pages, link) {
		if (page->screen == screen && page->line == line && page->first_row == first_row) {
			page->is_wanted = true;
			return;
		}
	}
	page = allocate(1, sizeof *page);
	*page = (struct screen_page){ .screen = screen,
				      .line = line,
				      .first_row = first_row,
				      .row_count =
					      MIN(screen->row_count - first_row, pages->height),
				      .is_wanted = true };
	snprintf(page->id, sizeof page->id, PAGING_SCREEN_ID, ++pages->last_number);
	TAILQ_INSERT_TAIL(&class->pages, page, link);
	if (!class->current)
		class->current = page;
	pages->have_changed = true;
}

static int count_parts(const struct pages *pages, const struct screen_config *screen)
{
	return (screen->row_count + pages->height - 1) / pages->height;
}

/* A value that has failed gets one page, so that the failure shows. */
static int count_lines(const struct pages *pages, const struct screen_config *screen)
{
	if (screen->each.value == NO_VALUE)
		return 1;

	const struct value *value = &pages->values->list[screen->each.value];
	return value->state == VALUE_FAILED ? 1 : value->line_count;
}

static bool has_page(struct scope scope, const struct screen_config *screen)
{
	struct field field = { .is_known = true };

	if (!reference_is_whole(screen->each))
		values_look_up(scope, screen->each, &field);
	for (int i = 0; i < screen->condition_count; i++)
		if (!condition_holds(scope, &screen->conditions[i]))
			return false;
	return field.is_known;
}

/* Returns how many pages it has taken. */
static int want_pages_of(struct pages *pages, const struct screen_config *screen, int most)
{
	int lines = screen->priority == PRIORITY_HIDDEN ? 0 : count_lines(pages, screen), taken = 0;

	for (int line = 0; line < lines; line++) {
		if (!has_page((struct scope){ pages->values, screen->each.value, line }, screen))
			continue;
		for (int row = 0; row < screen->row_count; row += pages->height, taken++) {
			if (taken == most) {
				pages->are_too_many = true;
				return taken;
			}
			want_page(pages, screen, line, row);
		}
	}
	return taken;
}

/* So that a long list cannot crowd out an alert, the screens with "each" share what is left. */
static int share_for_each(const struct pages *pages)
{
	const struct config *config = pages->values->config;
	int left = PAGES_MAX, sharers = 0;

	for (int i = 0; i < config->screen_count; i++) {
		if (config->screens[i].each.value == NO_VALUE)
			left -= count_parts(pages, &config->screens[i]);
		else
			sharers++;
	}
	return MAX(left / MAX(sharers, 1), 1);
}

void pages_update(struct pages *pages)
{
	const struct config *config = pages->values->config;
	int left = PAGES_MAX, share = share_for_each(pages);

	pages->are_too_many = false;
	for (int i = 0; i < config->screen_count; i++) {
		const struct screen_config *screen = &config->screens[i];

		left -= want_pages_of(pages, screen,
				      screen->each.value == NO_VALUE ? left : MIN(left, share));
	}
	pages_remove_unwanted(pages);
}

struct screen_page *pages_find(const struct pages *pages, const char *id)
{
	struct screen_page *page;

	for (int priority = 0; *id && priority < PRIORITIES; priority++)
		TAILQ_FOREACH(page, &pages->classes[priority].pages, link)
			if (strcmp(page->id, id) == 0)
				return page;
	return NULL;
}

void pages_note_shown(struct pages *pages, const char *id)
{
	if (strcmp(id, pages->shown ? pages->shown->id : "") == 0)
		return;

	struct screen_page *page = pages_find(pages, id);
	if (page == pages->shown)
		return;
	pages->shown = page;
	pages->have_turned = true;
	pages->turn_ends = NEVER;
	if (pages->shown && priority_rotates(pages->shown->screen->priority))
		pages->classes[pages->shown->screen->priority].current = pages->shown;
}

int64_t pages_turn(struct pages *pages, int64_t now)
{
	struct screen_page *page = pages->shown;

	if (!page || priority_rotates(page->screen->priority))
		return NEVER;

	struct page_class *class = &pages->classes[page->screen->priority];
	if (page != class->current || page_after(class, page) == page)
		return NEVER;
	if (pages->turn_ends == NEVER)
		pages->turn_ends =
			now + (page->duration ? page->duration : ROWS_TURN_TICKS) * ROWS_TICK;
	if (now < pages->turn_ends)
		return pages->turn_ends;
	class->current = page_after(class, page);
	pages->turn_ends = NEVER;
	pages->have_changed = true;
	return NEVER;
}

bool pages_is_offered(const struct pages *pages, const struct screen_page *page)
{
	enum priority priority = page->screen->priority;

	return priority_rotates(priority) || pages->classes[priority].current == page;
}

/* That of the page that shows, and the highest, which is about to show if it is another. */
static int list_classes(const struct pages *pages, const struct page_class *classes[2])
{
	int count = 0;

	for (int priority = PRIORITIES - 1; priority >= 0; priority--) {
		bool shows =
			pages->shown && pages->shown->screen->priority == (enum priority)priority;

		if (pages->classes[priority].current && (count == 0 || shows))
			classes[count++] = &pages->classes[priority];
	}
	return count;
}

int pages_list_near(const struct pages *pages, struct screen_page *near[PAGES_NEAR_MAX])
{
	const struct page_class *classes[2];
	int count = 0;

	for (int i = list_classes(pages, classes) - 1; i >= 0; i--) {
		struct screen_page *current = classes[i]->current;
		struct screen_page *next = page_after(classes[i], current);
		struct screen_page *before = page_before(classes[i], current);

		near[count++] = current;
		if (next != current)
			near[count++] = next;
		if (before != next)
			near[count++] = before;
	}
	return count;
}

void pages_for_each_value(const struct row_config *rows, int count, struct schedule *schedule,
			  void (*call)(struct schedule *schedule, int value))
{
	for (const struct row_config *row = rows; row < rows + count; row++)
		for (int i = 0; i < row->uses.count; i++)
			call(schedule, row->uses.values[i]);
}

static void ask_for_values_of(const struct screen_page *page, struct schedule *schedule)
{
	pages_for_each_value(page->screen->rows + page->first_row, page->row_count, schedule,
			     schedule_ask_for);
}

void pages_ask_for_values(const struct pages *pages, struct schedule *schedule)
{
	const struct page_class *classes[2];

	schedule_begin_round(schedule);
	for (int i = list_classes(pages, classes) - 1; i >= 0; i--) {
		ask_for_values_of(classes[i]->current, schedule);
		ask_for_values_of(page_after(classes[i], classes[i]->current), schedule);
	}
}

struct scope pages_scope(const struct pages *pages, const struct screen_page *page)
{
	return (struct scope){ pages->values, page->screen->each.value, page->line };
}
