#include "clients/screens/once.h"

#include <errno.h>
#include <string.h>

#include "clients/rows.h"
#include "clients/screens/painter.h"
#include "clients/screens/sources.h"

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

static void on_step(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct sources *sources = context;

	loop_step_at(sources->loop, schedule_run(&sources->schedule, clock_now()));
	if (!is_waiting(sources))
		event_base_loopbreak(sources->loop->base);
}

/* A row that would scroll is printed as it first stands. */
static void print_page(const struct pages *pages, const struct screen_page *page, int width)
{
	struct layout_request layout = { .scope = pages_scope(pages, page),
					 .width = width,
					 .time = time(NULL),
					 .strokes_as_text = true };
	struct laid_row laid;

	for (int y = 0; y < pages->height; y++) {
		static const struct row_config no_row;

		layout_row(&layout,
			   y < page->row_count ? &page->screen->rows[page->first_row + y] : &no_row,
			   &laid);
		printf("%.*s%*s\n", (int)cells_bytes_for(laid.text, width), laid.text,
		       MAX(width - laid.width, 0), "");
	}
}

/* In the file's order, with an empty line between pages. */
static void print_pages(struct values *values, int width, int height)
{
	const struct config *config = values->config;
	const struct screen_page *page;
	struct pages pages;
	const char *divider = "";

	tzset();
	pages_init(&pages, values, height);
	pages_update(&pages);
	for (int i = 0; i < config->screen_count; i++) {
		TAILQ_FOREACH(page, &pages.classes[config->screens[i].priority].pages, link) {
			if (page->screen != &config->screens[i])
				continue;
			fputs(divider, stdout);
			divider = "\n";
			print_page(&pages, page, width);
		}
	}
	if (pages.are_too_many)
		tell_user(PAGES_TOO_MANY, PAGES_MAX);
	painter_finish(&(struct painter){ .pages = &pages });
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
	struct loop loop;

	loop_init(&loop, on_step, &sources);
	sources_init(&sources, &loop, config);
	sources.schedule.reads_once = true;
	loop_run(&loop);
	if (!loop.is_interrupted)
		print_pages(&sources.values, width, height);

	bool has_failed = loop.is_interrupted || has_own_value_failed(&sources.values);
	sources_finish(&sources);
	loop_finish(&loop);
	if (fflush(stdout) != 0 && errno != EPIPE)
		quit(EXIT_FAILURE, "cannot write to standard output: %s", strerror(errno));
	return has_failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
