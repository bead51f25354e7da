#include "clients/screens/pages.h"

#include <string.h>
#include <strings.h>

#include "clients/screens/condition.h"
#include "common/paging.h"
#include "common/words.h"

/* What the values say of a page. If they say several things, the last of these counts. */
enum verdict { VERDICT_YES, VERDICT_UNREAD, VERDICT_FAILED, VERDICT_NO };

/* One run of pages_update(). */
struct update {
	struct pages *pages;
	struct page old[PAGES_MAX];
	int old_count;
	bool is_to_blame[CONFIG_VALUES_MAX + BUILT_INS]; /* its failure has left a screen out */
	bool are_too_many;
};

void pages_init(struct pages *pages, struct values *values, int height)
{
	*pages = (struct pages){ .values = values, .height = height };
}

/* A followed command may never print a line, so that is not waited for. */
static enum verdict judge_value(const struct values *values, int index)
{
	if (index == NO_VALUE)
		return VERDICT_YES;
	if (values->list[index].state == VALUE_FAILED)
		return VERDICT_FAILED;
	if (values->list[index].state == VALUE_UNREAD &&
	    values->config->values[index].source != SOURCE_FOLLOW)
		return VERDICT_UNREAD;
	return VERDICT_YES;
}

static enum verdict judge_condition(struct scope scope, const struct condition *condition)
{
	enum verdict left = judge_value(scope.values, condition->reference.value);
	enum verdict right = judge_value(scope.values, condition->other.value);

	if (left != VERDICT_YES || right != VERDICT_YES)
		return MAX(left, right);
	return condition_holds(scope, condition) ? VERDICT_YES : VERDICT_NO;
}

/* A list that has failed gets one page, so that the failure shows. But that is no alert. */
static enum verdict judge_line(struct scope scope, const struct screen_config *screen)
{
	enum verdict verdict = judge_value(scope.values, screen->each.value);
	struct field field;

	if (verdict == VERDICT_FAILED && reference_is_whole(screen->each) &&
	    screen->priority < PRIORITY_ALERT)
		return VERDICT_YES;
	if (verdict != VERDICT_YES || screen->each.value == NO_VALUE)
		return verdict;
	values_look_up(scope, screen->each, &field);
	return field.is_known ? VERDICT_YES : VERDICT_NO;
}

/* If its list is not known, a page stands for all that the screen had. */
static bool was_there(const struct update *update, const struct screen_config *screen, int line)
{
	bool is_any_line = judge_value(update->pages->values, screen->each.value) != VERDICT_YES;

	for (const struct page *old = update->old; old < update->old + update->old_count; old++)
		if (old->screen == screen && (is_any_line || old->line == line))
			return true;
	return false;
}

/* An alert stays until a reading says otherwise. After a reload, so does any page. */
static bool has_line(struct update *update, const struct screen_config *screen, int line)
{
	struct scope scope = { update->pages->values, screen->each.value, line };
	enum verdict verdict = judge_line(scope, screen);

	for (int i = 0; i < screen->condition_count && verdict != VERDICT_NO; i++) {
		enum verdict its_verdict = judge_condition(scope, &screen->conditions[i]);

		verdict = MAX(verdict, its_verdict);
	}
	if (verdict == VERDICT_YES || verdict == VERDICT_NO)
		return verdict == VERDICT_YES;
	for (int i = 0; i < screen->deciders.count; i++)
		if (scope.values->list[screen->deciders.values[i]].state == VALUE_FAILED)
			update->is_to_blame[screen->deciders.values[i]] = true;
	if (verdict == VERDICT_FAILED && screen->priority < PRIORITY_ALERT)
		return false;
	return was_there(update, screen, line);
}

/* Returns how many pages the screen has, up to the most. With no list, it only counts. */
static int list_pages(struct update *update, const struct screen_config *screen, int most,
		      struct page *list)
{
	const struct pages *pages = update->pages;
	int each = screen->each.value, count = 0;
	int lines = each == NO_VALUE ? 1 : MAX(pages->values->list[each].line_count, 1);

	for (int line = 0; line < lines && count < most; line++) {
		if (!has_line(update, screen, line))
			continue;
		for (int row = 0; row < screen->row_count && count < most; row += pages->height) {
			if (list)
				list[count] = (struct page){ screen, line, row };
			count++;
		}
	}
	return count;
}

/* Screens that are no lists come first. The lists then get a page each, round by round. */
static void share(const struct config *config, const int *wanted, int *granted, int left)
{
	for (int i = 0; i < config->screen_count; i++) {
		granted[i] = config->screens[i].each.value == NO_VALUE ? MIN(wanted[i], left) : 0;
		left -= granted[i];
	}
	for (int before = 0; left != before;) {
		before = left;
		for (int i = 0; i < config->screen_count && left; i++) {
			if (granted[i] < wanted[i]) {
				granted[i]++;
				left--;
			}
		}
	}
}

static void fill_class(struct update *update, enum priority priority)
{
	struct pages *pages = update->pages;
	const struct config *config = pages->values->config;
	struct page_class *class = &pages->classes[priority];
	int wanted[CONFIG_SCREENS_MAX] = { 0 }, granted[CONFIG_SCREENS_MAX];

	*class = (struct page_class){ .pages = pages->list + pages->count };
	for (int i = 0; i < config->screen_count; i++) {
		if (config->screens[i].priority != priority)
			continue;
		wanted[i] = list_pages(update, &config->screens[i], PAGES_MAX + 1, NULL);
		if (!config->screens[i].deciders.count)
			class->is_lasting = true;
	}
	share(config, wanted, granted, PAGES_MAX - pages->count);
	for (int i = 0; i < config->screen_count; i++) {
		class->count += list_pages(update, &config->screens[i], granted[i],
					   pages->list + pages->count + class->count);
		if (granted[i] < wanted[i])
			update->are_too_many = true;
	}
	pages->count += class->count;
}

static void add_failure_page(const struct update *update)
{
	struct pages *pages = update->pages;
	const struct config *config = pages->values->config;
	struct failure_screen *failure = &pages->failure;
	bool has_one_row = pages->height == 1;

	*failure = (struct failure_screen){
		.screen = { .name = "failure",
			    .rows = failure->rows,
			    .row_count = has_one_row ? 1 : 2,
			    .each.value = NO_VALUE,
			    .priority = PRIORITY_BACKGROUND,
			    .speed = PAGING_USUAL_SPEED },
		.rows = { { failure->pieces, has_one_row ? 2 : 1, .clock_step = NEVER },
			  { failure->pieces + 1, 1, .clock_step = NEVER } },
		.pieces = { { .text = failure->names },
			    { .text = has_one_row ? " failed" : "failed" } },
	};
	for (int i = 0; i < config->value_count; i++)
		if (update->is_to_blame[i])
			words_append_item(failure->names, sizeof failure->names,
					  config->values[i].name);
	if (!*failure->names)
		return;
	pages->list[pages->count++] = (struct page){ .screen = &failure->screen };
	pages->classes[PRIORITY_BACKGROUND] = (struct page_class){ pages->list, 1, false };
}

/* The highest priority goes first, so that a long list cannot crowd out an alert. */
void pages_update(struct pages *pages)
{
	struct update update = { .pages = pages, .old_count = pages->count };
	struct error excess;

	memcpy(update.old, pages->list, sizeof update.old);
	pages->count = 0;
	for (int priority = PRIORITIES - 1; priority > PRIORITY_HIDDEN; priority--)
		fill_class(&update, (enum priority)priority);
	if (!pages->count)
		add_failure_page(&update);
	if (update.are_too_many && !pages->are_too_many) {
		error_set(&excess, "there are more than %d pages, and some are left out",
			  PAGES_MAX);
		pages->values->log(excess.text);
	}
	pages->are_too_many = update.are_too_many;
	pages->values->pages_may_change = false;
	pages->updates++;
}

void pages_translate(struct page *page, const struct config *config)
{
	const struct screen_config *old = page->screen;

	page->screen = NULL;
	/* The failure screen has no line, and is none of the file's. */
	for (int i = 0; old && old->line && i < config->screen_count; i++)
		if (strcasecmp(config->screens[i].name, old->name) == 0)
			page->screen = &config->screens[i];
}

void pages_switch_file(struct pages *pages, struct values *values)
{
	for (int i = 0; i < pages->count; i++)
		pages_translate(&pages->list[i], values->config);
	pages->values = values;
	pages_update(pages);
}

int pages_compare(const struct page *a, const struct page *b)
{
	if (a->screen->line != b->screen->line)
		return a->screen->line - b->screen->line;
	return a->line != b->line ? a->line - b->line : a->first_row - b->first_row;
}

int pages_find_place(const struct page_class *class, const struct page *page)
{
	int low = 0, high = page->screen ? class->count : 0;

	while (low < high) {
		int middle = (low + high) / 2;

		if (pages_compare(&class->pages[middle], page) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

bool pages_has(const struct page_class *class, const struct page *page)
{
	int place = pages_find_place(class, page);

	return page->screen && place < class->count &&
	       pages_compare(&class->pages[place], page) == 0;
}

int pages_count_rows(const struct pages *pages, const struct page *page)
{
	return CLAMP(page->screen->row_count - page->first_row, 0, pages->height);
}

struct scope pages_scope(const struct pages *pages, const struct page *page)
{
	return (struct scope){ pages->values, page->screen->each.value, page->line };
}
