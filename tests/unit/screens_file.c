#include "tests/unit/screens_file.h"

#include "clients/lib/cells.h"
#include "clients/screens/config_file.h"
#include "clients/screens/page_layout.h"

struct config *config;
struct values values;
struct error load_error;
char log_lines[4096];
static struct drawing drawing;

static void keep_log_line(const char *line)
{
	words_append(log_lines, sizeof log_lines, "%s\n", line);
}

int unload(void **state UNUSED)
{
	if (config) {
		values_finish(&values);
		config_destroy(config);
	}
	config = NULL;
	drawing_clear(&drawing);
	*log_lines = '\0';
	return 0;
}

bool try_to_load(const char *text)
{
	FILE *file = fmemopen((char *)text, strlen(text), "r");

	unload(NULL);
	config = config_file_read(file, "file", &load_error);
	fclose(file);
	if (config)
		values_init(&values, config, keep_log_line);
	return config;
}

void load(const char *text)
{
	if (!try_to_load(text))
		fail_msg("%s", load_error.text);
}

void load_screen(const char *value_lines, const char *screen_lines, const char *text)
{
	char file[2048];

	snprintf(file, sizeof file, "[screen s]\n%s\n[value v]\nfile = f\n%s", screen_lines,
		 value_lines);
	load(file);
	if (text)
		values_set(&values, 0, text, 0);
}

const struct drawing *draw_first_page(int width, int height)
{
	static struct pages pages;
	struct layout_request request = { .pages = &pages,
					  .width = width,
					  .time = 86400 + 13 * 3600 + 5 * 60 + 9 };

	drawing_clear(&drawing);
	pages_init(&pages, &values, height);
	page_layout_draw(&request, &(struct page){ .screen = config->screens }, &drawing);
	return &drawing;
}

const char *first_page(int width, int height)
{
	static char text[4096];

	draw_first_page(width, height);
	if (height == 1 && cells_width(drawing.marks->text) > width)
		return drawing.marks->text;
	*text = '\0';
	for (int y = 1; y <= height; y++) {
		char32_t row[COLUMNS_MAX];
		int end = width;

		drawing_flatten_row(&drawing, y, U"▎▍▋▊", row);
		while (end && row[end - 1] == ' ')
			end--;
		for (int x = 0; x < end; x++)
			character_to_utf8(row[x], strchr(text, '\0'));
		words_append(text, sizeof text, "%s", y < height ? "\n" : "");
	}
	return text;
}

const char *row_with(const char *row, const char *text, const char *value_lines)
{
	char line[256];

	snprintf(line, sizeof line, "row = %s", row);
	load_screen(value_lines, line, text);
	return first_page(12, 1);
}
