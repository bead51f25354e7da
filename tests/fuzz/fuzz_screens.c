/*
 * A screens file, and then readings of its values, each after a form feed. The pages are dealt out
 * and drawn after each reading. One that is empty is a failure.
 */
#include <math.h>
#include <string.h>

#include "clients/lib/cells.h"
#include "clients/screens/config_file.h"
#include "clients/screens/page_layout.h"
#include "clients/screens/slots.h"
#include "common/printable.h"
#include "tests/fuzz/script.h"

enum { READINGS_MAX = 8 };

static void ignore(const char *line UNUSED)
{
}

static void list_names(struct scope scope, struct reference reference)
{
	char names[100];

	passage_list_names(values_passage(scope, reference.value), reference.name, names,
			   sizeof names);
}

static void check_mark(const struct mark *mark, int width, int height)
{
	char cleaned[LAYOUT_TEXT_MAX + 1];

	PROMISE(mark->x >= 1 && mark->width >= 1 && mark->x + mark->width - 1 <= width);
	PROMISE(mark->y >= 1 && mark->y <= height);
	if (!mark->text) {
		int most = mark->kind == MARK_BAR ? mark->width * CELL_WIDTH : CELL_HEIGHT;

		PROMISE(mark->amount >= 0);
		PROMISE(mark->amount <= (mark->kind == MARK_DIGIT ? DRAWING_COLON : most));
		return;
	}
	PROMISE(strlen(mark->text) <= LAYOUT_TEXT_MAX);
	snprintf(cleaned, sizeof cleaned, "%s", mark->text);
	printable_clean(cleaned);
	PROMISE(strcmp(cleaned, mark->text) == 0);
}

static void check_page(const struct pages *pages, const struct page *page, int width)
{
	struct layout_request request = { .pages = pages, .width = width };
	struct drawing drawing = { 0 };

	page_layout_draw(&request, page, &drawing);
	for (int i = 0; i < drawing.count; i++)
		check_mark(&drawing.marks[i], width, pages->height);
	drawing_make_plain(&drawing);
	drawing_clear(&drawing);
}

static void check_slots(struct slots *slots, int width)
{
	int count = 0;

	slots_update(slots);
	for (struct ring *ring = slots->rings; ring < slots->rings + PRIORITIES; ring++) {
		for (int i = 0; i < ring->count; i++, count++) {
			ring->slots[i].sent.exists = true;
			if (slots_is_near(ring, i))
				check_page(slots->pages, &ring->slots[i].page, width);
		}
	}
	PROMISE(count <= PAGES_MAX && (count > 0) == (slots->pages->count > 0));
}

/* The readings go to the values in turn. */
static void play(const struct config *config, const char *readings, int width, int height)
{
	struct values values;
	struct pages pages;
	struct slots slots;

	values_init(&values, config, ignore);
	values.on_missing_field = list_names;
	pages_init(&pages, &values, height);
	slots_init(&slots, &pages);
	for (int i = 0; i <= READINGS_MAX; i++) {
		pages_update(&pages);
		check_slots(&slots, width);
		if (!*readings || !config->value_count)
			break;

		char *text = strndup(readings + 1, strcspn(readings + 1, "\f"));
		if (*text)
			values_set(&values, i % config->value_count, text, 0);
		else
			values_fail(&values, i % config->value_count);
		readings += 1 + strlen(text);
		free(text);
	}
	slots_finish(&slots);
	values_finish(&values);
}

/* A number that is found is finite, and lies within the text. */
static void check_number(const char *text)
{
	struct number number = number_find(text);

	PROMISE((number.kind == NUMBER_FOUND) == (isfinite(number.value) != 0));
	if (number.kind != NUMBER_FOUND)
		return;
	PROMISE(number.start >= text && number.end > number.start &&
		number.end <= strchr(text, '\0'));
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
	const uint8_t *feed = count ? memchr(bytes, '\f', count) : NULL;
	size_t length = feed ? (size_t)(feed - bytes) : count;
	FILE *stream = length ? fmemopen((void *)bytes, length, "r") : NULL;
	struct error error;

	if (!stream)
		return 0;

	struct config *config = config_file_read(stream, "file", &error);
	char *readings = strndup((const char *)bytes + length, count - length);
	fclose(stream);
	check_number(readings);
	PROMISE(config || strstr(error.text, "file"));
	if (config) {
		play(config, readings, 8, 1);
		play(config, readings, 20, 4);
		config_destroy(config);
	}
	free(readings);
	return 0;
}
