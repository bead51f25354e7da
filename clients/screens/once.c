#include "clients/screens/once.h"

#include <errno.h>
#include <string.h>

#include "clients/lib/allocate.h"
#include "clients/screens/page_layout.h"
#include "clients/screens/sources.h"
#include "common/words.h"
#include "daemon/text/rom.h"

enum { PANEL_SLOTS = 8 };

/* One that has timed out is not waited for. */
static bool is_waiting(const struct sources *sources)
{
	for (int i = 0; i < sources->values.config->value_count; i++) {
		const struct reading *reading = &sources->schedule.readings[i];

		if (!reading->has_run || (reading->is_running && !reading->is_stopped))
			return true;
	}
	return false;
}

static int64_t step(void *context)
{
	struct sources *sources = context;
	int64_t next = schedule_run(&sources->schedule, clock_now());

	if (!is_waiting(sources))
		loop_stop(sources->workers->loop);
	return next;
}

/* Each is told of once. */
static struct {
	struct reference *list;
	int count;
} missing;

static void explain_missing_field(struct scope scope, struct reference reference)
{
	const char *value = scope.values->config->values[reference.value].name;
	char names[3000];

	for (int i = 0; i < missing.count; i++)
		if (missing.list[i].value == reference.value &&
		    strcmp(missing.list[i].name, reference.name) == 0)
			return;
	*ALLOCATE_APPEND(missing.list, missing.count) = reference;
	passage_list_names(values_passage(scope, reference.value), reference.name, names,
			   sizeof names);
	tell_user("value %s: there is no field \"%s\"; %s%s", value, reference.name,
		  *names ? "the names in its place are " : "nothing in its place has a name",
		  names);
}

/* The characters of a page that a panel lacks. */
struct lacking {
	char32_t in_slots[PANEL_SLOTS + 1];
	int slot_count;
	char unknown[100]; /* to the daemon's font too */
};

static bool is_own_glyph(char32_t character)
{
	return character >= DRAWING_FIRST_GLYPH &&
	       character < DRAWING_FIRST_GLYPH + CONFIG_GLYPHS_MAX;
}

static void note_slot(struct lacking *lacking, char32_t character)
{
	for (int i = 0; i < lacking->slot_count; i++)
		if (lacking->in_slots[i] == character)
			return;
	if (lacking->slot_count < COUNT(lacking->in_slots))
		lacking->in_slots[lacking->slot_count++] = character;
}

/* What the panel draws for a character of a text. The ROM is taken to be the usual one. */
static char32_t as_drawn(char32_t character, struct lacking *lacking)
{
	char utf8[8];

	if (!is_own_glyph(character) && !font_glyph(character)) {
		character_to_utf8(character, utf8);
		if (!strstr(lacking->unknown, utf8))
			words_append(lacking->unknown, sizeof lacking->unknown, " %s", utf8);
		while (!font_glyph(character))
			character = character_fallback(character);
	}
	if (rom_code(ROM_A00, character) < 0)
		note_slot(lacking, character);
	return is_own_glyph(character) ? CHARACTER_SHADE : character;
}

/* The notes go to standard error, so that a script gets nothing but pages. */
static void tell_of_lacks(const struct page *page, const struct drawing *drawing,
			  const struct lacking *lacking)
{
	bool has_big_digits = drawing->marks[drawing->count - 1].kind == MARK_DIGIT;

	if (*lacking->unknown)
		tell_user(
			"screen %s: the panel cannot draw%s; the page above has what shows instead",
			page->screen->name, lacking->unknown);
	if (lacking->slot_count > (has_big_digits ? 0 : PANEL_SLOTS))
		tell_user("screen %s: the page above may need more than the panel's %d glyphs, so "
			  "some of its signs may show in a plainer form",
			  page->screen->name, PANEL_SLOTS);
}

/* A row that would scroll is printed as it first stands. Bars have the widths of a terminal's. */
static void print_page(const struct pages *pages, const struct page *page, int width)
{
	struct layout_request request = { .pages = pages, .width = width, .time = time(NULL) };
	struct lacking lacking = { 0 };
	struct drawing drawing = { 0 };

	page_layout_draw(&request, page, &drawing);
	for (int y = 1; y <= pages->height; y++) {
		char32_t row[COLUMNS_MAX];
		char utf8[8];

		drawing_flatten_row(&drawing, y, U"▎▍▋▊", row);
		for (int x = 0; x < width; x++) {
			character_to_utf8(as_drawn(row[x], &lacking), utf8);
			fputs(utf8, stdout);
		}
		putchar('\n');
	}
	if (fflush(stdout) != 0 && errno != EPIPE)
		quit(EXIT_FAILURE, "cannot write to standard output: %s", strerror(errno));
	tell_of_lacks(page, &drawing, &lacking);
	drawing_clear(&drawing);
}

static int compare_places(const void *a, const void *b)
{
	return pages_compare(a, b);
}

/* In the file's order, with an empty line between pages. */
static void print_pages(struct values *values, int width, int height)
{
	struct pages pages;

	tzset();
	values->on_missing_field = explain_missing_field;
	pages_init(&pages, values, height);
	pages_update(&pages);

	const struct screen_config *highest = pages.list[0].screen;
	qsort(pages.list, (size_t)pages.count, sizeof *pages.list, compare_places);
	for (const struct page *page = pages.list; page < pages.list + pages.count; page++) {
		if (page > pages.list)
			putchar('\n');
		print_page(&pages, page, width);
		if (page->screen->priority < highest->priority)
			tell_user("screen %s: the page above is hidden while the screen %s shows, "
				  "whose priority is %s",
				  page->screen->name, highest->name,
				  priority_names[highest->priority]);
	}
	free(missing.list);
}

/* A machine may lack a built-in reading, and that is no fault of the file. */
static bool has_own_value_failed(const struct values *values)
{
	for (int i = 0; i < values->config->value_count; i++)
		if (values->list[i].state == VALUE_FAILED && !values->config->values[i].built_in)
			return true;
	return false;
}

int once_run(const struct config *config, int width, int height)
{
	struct sources sources;
	struct workers workers;
	struct loop loop;

	loop_init(&loop, step, &sources);
	loop_stop_at_signals(&loop);
	workers_init(&workers, &loop);
	sources_init(&sources, &workers, config);
	sources.schedule.reads_once = true;
	loop_run(&loop);
	if (!loop.is_interrupted)
		print_pages(&sources.values, width, height);

	bool has_failed = loop.is_interrupted || has_own_value_failed(&sources.values);
	sources_finish(&sources);
	workers_finish(&workers);
	loop_finish(&loop);
	return has_failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
