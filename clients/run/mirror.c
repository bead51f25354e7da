#include "clients/run/mirror.h"

#include <string.h>
#include <sys/stat.h>

#include "clients/lib/allocate.h"
#include "clients/lib/rows.h"
#include "common/words.h"
#include "daemon/panel/emulator/readout.h"
#include "protocol/tokens.h"

enum { GLYPH_COUNT = 8 };

void mirror_read_facts(struct panel_facts *facts, const struct channel *channel)
{
	char rom[16] = "", layout[16] = "", encoding[16] = "", address[16] = "";
	struct profile_options options = { .layout = LAYOUT_CONTIGUOUS };
	int width = CLAMP(channel->width, 8, CANVAS_WIDTH_MAX);
	int height = MIN(channel->height, CANVAS_HEIGHT_MAX), bus_at = 0;
	struct error ignored;
	struct stat bus;
	int64_t number;

	sscanf(channel->answer, "panel %15s %15s %15s %*d %15s %n", rom, layout, encoding, address,
	       &bus_at);
	*facts = (struct panel_facts){ .takes_raw_bytes = strcmp(encoding, "raw") == 0,
				       .address = -1 };
	options.rom = words_find(profile_rom_names, rom) == ROM_A02 ? ROM_A02 : ROM_A00;
	facts->has_that_rom = words_find(profile_rom_names, rom) == (int)options.rom;
	if (strcmp(layout, "split") == 0 && height == 1 && width % 2 == 0)
		options.layout = LAYOUT_SPLIT;
	/* No module has three long rows. */
	snprintf(options.size, sizeof options.size, "%dx%d", width, height == 3 ? 4 : height);
	profile_init(&facts->profile, &options, &ignored);
	if (words_number(address, 16, 0, 0x7f, &number))
		facts->address = (int)number;
	if (bus_at && stat(channel->answer + bus_at, &bus) == 0)
		facts->device = bus.st_rdev;
}

/* The daemon knows a glyph by a character. No text of ours has these, as 0 to 15 are glyphs. */
static char glyph_character(const struct glass_cell *cell)
{
	return (char)(1 + cell->code % GLYPH_COUNT);
}

static bool is_blank(const struct glass *glass)
{
	static const uint8_t no_dots[CELL_HEIGHT];

	for (int y = 0; y < glass->height; y++)
		for (const struct glass_cell *cell = glass->cells[y];
		     cell < glass->cells[y] + glass->width; cell++)
			if (cell->code < ROM_FIRST_CODE
				    ? memcmp(cell->rows, no_dots, CELL_HEIGHT) != 0
				    : cell->character != ' ')
				return false;
	return true;
}

static void write_glyphs(FILE *commands, const struct glass *glass)
{
	const struct glass_cell *examples[GLYPH_COUNT] = { 0 };

	for (int y = 0; y < glass->height; y++)
		for (int x = 0; x < glass->width; x++)
			if (glass->cells[y][x].code < ROM_FIRST_CODE)
				examples[glass->cells[y][x].code % GLYPH_COUNT] =
					&glass->cells[y][x];
	for (int slot = 0; slot < GLYPH_COUNT; slot++) {
		if (!examples[slot])
			continue;
		fprintf(commands, "glyph_set \"%c\"", glyph_character(examples[slot]));
		for (int y = 0; y < CELL_HEIGHT; y++)
			fprintf(commands, " %d", examples[slot]->rows[y]);
		fputc('\n', commands);
	}
}

static void write_row(FILE *commands, const struct panel_facts *facts, const struct glass *glass,
		      int y)
{
	char text[GLASS_TEXT_MAX] = "";

	for (const struct glass_cell *cell = glass->cells[y]; cell < glass->cells[y] + glass->width;
	     cell++) {
		bool is_ascii = cell->code < 0x7f && cell->character == cell->code;
		char piece[8] = { (char)cell->code };

		if (cell->code < ROM_FIRST_CODE)
			*piece = glyph_character(cell);
		else if (!is_ascii && !facts->takes_raw_bytes)
			character_to_utf8(facts->has_that_rom
						  ? CHARACTER_RAW_IN_TEXT + (char32_t)cell->code
						  : cell->character,
					  piece);
		words_append(text, sizeof text, "%s", piece);
	}
	fprintf(commands, "widget_set s %d 1 %d ", y, y + 1);
	tokens_write_quoted(commands, text);
	fputc('\n', commands);
}

/* Returns whether one shows. */
static bool write_cursor(FILE *commands, const struct glass *glass,
			 const struct virtual_lcd_picture *picture, const struct profile *profile)
{
	static const char *const styles[2][2] = { { "off", "block" }, { "under", "on" } };
	const struct controller *controller =
		&picture->controllers[glass->cursor_y * profile->controllers / profile->height];

	if (!glass->has_cursor) {
		fputs("screen_set s -cursor off\n", commands);
		return false;
	}
	fprintf(commands,
		"screen_set s -cursor_x %d\nscreen_set s -cursor_y %d\nscreen_set s -cursor %s\n",
		glass->cursor_x + 1, glass->cursor_y + 1,
		styles[controller->cursor][controller->blink]);
	return true;
}

/* Returns whether the picture is blank. */
static bool write_picture(FILE *commands, const struct panel_facts *facts,
			  const struct virtual_lcd_picture *picture)
{
	struct virtual_lcd_picture without_cursor = *picture;
	struct glass glass;

	readout_glass(&glass, &facts->profile, picture->controllers);
	bool has_cursor = write_cursor(commands, &glass, picture, &facts->profile);

	/* Its line would become a part of a glyph. */
	for (int i = 0; i < CONTROLLERS_MAX; i++)
		without_cursor.controllers[i].cursor = false;
	readout_glass(&glass, &facts->profile, without_cursor.controllers);
	write_glyphs(commands, &glass);
	for (int y = 0; y < glass.height; y++)
		write_row(commands, facts, &glass, y);
	fprintf(commands, "screen_set s -backlight %s\n", picture->is_lit ? "on" : "off");
	return !has_cursor && is_blank(&glass);
}

static void add_screen(struct channel *channel, int height, const char *name)
{
	rows_add_screen(channel, "s", "hidden", 0);
	channel_send(channel, name, "screen_set s -name");
	for (int y = 0; y < height; y++)
		channel_send(channel, NULL, "widget_add s %d string", y);
}

bool mirror_show(struct mirror *mirror, struct channel *channel, const struct panel_facts *facts,
		 const struct virtual_lcd_picture *picture, const char *name, const char *priority)
{
	char *text = NULL;
	size_t size;
	FILE *commands = open_memstream(&text, &size);

	if (!commands)
		quit(EXIT_FAILURE, "out of memory");
	mirror->is_blank = write_picture(commands, facts, picture);
	fprintf(commands, "screen_set s -priority %s", mirror->is_blank ? "idle" : priority);
	if (fclose(commands) != 0)
		quit(EXIT_FAILURE, "out of memory");

	bool is_new = !mirror->last_sent || strcmp(text, mirror->last_sent) != 0;
	if (!mirror->last_sent)
		add_screen(channel, facts->profile.height, name);
	free(mirror->last_sent);
	mirror->last_sent = allocate_text(text);
	for (char *rest = text; is_new && rest;)
		channel_send_words(channel, (const char *const[]){ NULL }, strsep(&rest, "\n"));
	free(text);
	return is_new;
}
