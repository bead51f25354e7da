/* A screens file. One that loads is laid out, with the file's own text for each of its values. */
#include <string.h>

#include "clients/screens/config_file.h"
#include "clients/screens/painter.h"
#include "common/printable.h"
#include "tests/fuzz/script.h"

static void check_page(const struct pages *pages, const struct screen_page *page, int width)
{
	struct layout_request layout = { .scope = pages_scope(pages, page), .width = width };
	char cleaned[LAYOUT_TEXT_MAX + 1];
	struct laid_row laid;

	for (int y = 0; y < page->row_count; y++) {
		layout_row(&layout, &page->screen->rows[page->first_row + y], &laid);
		memcpy(cleaned, laid.text, sizeof cleaned);
		printable_clean(cleaned);
		PROMISE(strcmp(cleaned, laid.text) == 0);
		for (int i = 0; i < laid.stroke_count[STROKE_COLUMN]; i++)
			PROMISE(laid.strokes[STROKE_COLUMN][i].dots <= 8);
	}
}

static void check_pages(struct values *values, int width, int height)
{
	const struct screen_page *page;
	struct pages pages;
	int count = 0;

	pages_init(&pages, values, height);
	pages_update(&pages);
	for (int priority = 0; priority < PRIORITIES; priority++) {
		TAILQ_FOREACH(page, &pages.classes[priority].pages, link) {
			check_page(&pages, page, width);
			count++;
		}
	}
	PROMISE(count <= PAGES_MAX);
	painter_finish(&(struct painter){ .pages = &pages });
}

static void ignore(const char *line UNUSED)
{
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
	FILE *stream = count ? fmemopen((void *)bytes, count, "r") : NULL;
	struct values values;
	struct error error;

	if (!stream)
		return 0;

	struct config *config = config_file_read(stream, "file", &error);
	fclose(stream);
	if (!config) {
		PROMISE(strstr(error.text, "file"));
		return 0;
	}

	/* Every other value is the last comment, which can be a number. */
	char *text = strndup((const char *)bytes, count), *last = strrchr(text, '#');
	values_init(&values, config, ignore);
	for (int i = 0; i < config->value_count; i++)
		values_set(&values, i, last && i % 2 == 0 ? last + 1 : text, 0);
	check_pages(&values, 8, 1);
	check_pages(&values, 40, 4);
	free(text);
	values_finish(&values);
	config_destroy(config);
	return 0;
}
