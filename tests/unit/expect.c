#include "tests/unit/expect.h"

#include "daemon/base/log.h"

struct simulation *simulation;

const char *const every_panel[] = {
	"model = lc1623",
	"model = lc1623\nvoltage = 5",
	"model = dm0811",
	"model = 08lcd-16x1",
	"model = 08lcd-16x2",
	"model = 08lcd-20x2",
	"size = 8x2",
	"size = 16x1",
	"size = 16x1\nlayout = two-line",
	"size = 40x1",
	"size = 24x2\nrom = a02",
	"size = 40x2",
	"size = 16x4",
	"size = 20x4",
	"size = 40x4",
	"size = 20x4\ncontroller = ks0073",
	"size = 16x2\ncontroller = ks0073",
	"size = 16x2\ncontroller = ws0010",
	"size = 20x4\ncontroller = ws0010",
	NULL,
};

const char *const every_bus[] = { "bus = 4", "bus = 8", "bus = 4\nread = yes",
				  "bus = 8\nread = yes" };

int stop_simulation(void **state UNUSED)
{
	unsigned violations = simulation ? module_violations(simulation->module) : 0;

	if (simulation)
		simulation_destroy(simulation);
	simulation = NULL;
	return (int)violations;
}

void start_simulation(const char *format, ...)
{
	char file[1024];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(file, sizeof file, format, arguments);
	va_end(arguments);
	assert_int_equal(stop_simulation(NULL), 0);
	log_configure(LEVEL_FATAL, false, false);
	simulation = simulation_create(file);
	run("hello");
}

void start_with_screen(const char *size)
{
	start_simulation("[panel]\nsize = %s", size);
	run("screen_add s\nscreen_set s -heartbeat off");
}

const char *send_lines_as(int peer, const char *format, ...)
{
	va_list arguments;
	char *lines;

	va_start(arguments, format);
	int length = vasprintf(&lines, format, arguments);
	va_end(arguments);
	assert_true(length >= 0);
	lines[length] = '\n';
	simulation_feed(simulation, peer, lines, (size_t)length + 1);
	free(lines);
	simulation_wait(simulation, 0);
	return simulation_receive(simulation, peer);
}

const char *press(const char *keys)
{
	char key[KEY_NAME_MAX];

	while (setting_next_word(&keys, key, sizeof key)) {
		hub_press(simulation->hub, key, simulation->now);
		simulation_wait(simulation, 0);
	}
	return simulation_receive(simulation, 0);
}

void check_part(const char *text, const char *part, bool wanted, const char *file, int line)
{
	if (!!strstr(text, part) == wanted)
		return;
	print_error("\"%s\" %s \"%s\"\n", text, wanted ? "lacks" : "has", part);
	_fail(file, line);
}

/* Sixteen glyphs in all, of which the family that a canvas is limited to has eight. */
static struct cell random_cell(uint64_t *seed, int family)
{
	struct cell cell = { .role = CELL_TEXT,
			     .character = (char32_t)"  abcXYZ01"[random_below(seed, 10)] };

	if (family < 0 || random_below(seed, 4))
		return cell;
	cell.role = CELL_CLIENT_GLYPH;
	cell.dots.rows[0] = (uint8_t)(1 + family + random_below(seed, 8));
	cell.dots.rows[5] = cell.dots.rows[0] ^ CELL_ROW_LIT;
	return cell;
}

static void scroll_row(struct cell *row, int width, int cells, uint64_t *seed, int family)
{
	struct cell before[CANVAS_WIDTH_MAX];

	memcpy(before, row, sizeof before);
	for (int x = 0; x < width; x++)
		row[x] = x + cells >= 0 && x + cells < width ? before[x + cells]
							     : random_cell(seed, family);
}

void change_canvas(struct canvas *canvas, uint64_t *seed, bool with_glyphs)
{
	enum { FEW_CELLS, ALL_CELLS, BLANK, SCROLL_ONE_ROW, SCROLL_ALL_ROWS, KINDS = 7 };
	int family = with_glyphs ? random_below(seed, 9) : -1, kind = random_below(seed, KINDS);
	int cells = random_below(seed, 5) - 2, chosen_row = random_below(seed, canvas->height);

	if (kind == BLANK)
		canvas_init(canvas, canvas->width, canvas->height);
	for (int y = 0; y < canvas->height; y++) {
		if (kind >= SCROLL_ALL_ROWS || (kind == SCROLL_ONE_ROW && y == chosen_row))
			scroll_row(canvas->cells[y], canvas->width, cells, seed, family);
		for (struct cell *cell = canvas->cells[y]; cell < canvas->cells[y] + canvas->width;
		     cell++) {
			bool foreign = cell->role != CELL_TEXT && (cell->dots.rows[0] <= family ||
								   cell->dots.rows[0] > family + 8);

			if (foreign || kind == ALL_CELLS ||
			    (kind <= BLANK && !random_below(seed, 8)))
				*cell = random_cell(seed, family);
		}
	}
	canvas->levels.lit = random_below(seed, 8) > 0;
	canvas->cursor = random_below(seed, 4) ? CURSOR_OFF : (enum cursor)random_below(seed, 4);
	canvas->cursor_x = random_below(seed, canvas->width);
	canvas->cursor_y = random_below(seed, canvas->height);
}

bool glass_matches(const struct canvas *canvas)
{
	const struct glass *glass = &simulation->glass;

	simulation_picture(simulation);
	if (simulation->profile.goes_dark && !canvas->levels.lit)
		return strspn(simulation->picture, " |") == strlen(simulation->picture) &&
		       !glass->has_cursor;
	for (int y = 0; y < canvas->height; y++) {
		for (int x = 0; x < canvas->width; x++) {
			const struct cell *cell = &canvas->cells[y][x];
			struct bitmap dots =
				cell->role == CELL_TEXT ? *font_glyph(cell->character) : cell->dots;
			enum cursor cursor = x == canvas->cursor_x && y == canvas->cursor_y
						     ? canvas->cursor
						     : CURSOR_OFF;

			if (cursor == CURSOR_ON || cursor == CURSOR_UNDER)
				dots.rows[CELL_HEIGHT - 1] = CELL_ROW_LIT;
			if (memcmp(glass->cells[y][x].rows, dots.rows, CELL_HEIGHT) != 0 ||
			    glass->cells[y][x].blinks !=
				    (cursor == CURSOR_ON || cursor == CURSOR_BLOCK))
				return false;
		}
	}
	return glass->levels.lit == canvas->levels.lit && glass->cell_height == CELL_HEIGHT;
}
