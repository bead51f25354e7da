#include "daemon/server/messages/message_file.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>

#include "common/clock.h"
#include "common/words.h"
#include "daemon/scene/account.h"
#include "daemon/scene/client_glyph.h"
#include "daemon/scene/scene.h"
#include "daemon/server/messages/format_1.h"
#include "daemon/server/messages/message_layout.h"
#include "protocol/tokens.h"

#define SIGNATURE "lcdmux-message"
enum { FORMAT_VERSION = 2 };

/* Far beyond any real time, and small enough to add a clock to. */
#define TIME_MAX (NEVER / 2)

/* A member of a struct that is an int or an enum. A list of them is the order in the file. */
struct field {
	size_t offset;
	int low, high;
};

static const struct field backlight_fields[] = {
	{ offsetof(struct backlight, mode), MODE_OPEN, MODE_ON },
	{ offsetof(struct backlight, effect), EFFECT_NONE, EFFECT_FLASH },
};

static const struct field screen_fields[] = {
	{ offsetof(struct screen, width), 1, INT_MAX },
	{ offsetof(struct screen, height), 1, INT_MAX },
	{ offsetof(struct screen, duration), 0, SCREEN_TICKS_MAX },
	{ offsetof(struct screen, heartbeat), MODE_OPEN, MODE_ON },
	{ offsetof(struct screen, backlight.mode), MODE_OPEN, MODE_ON },
	{ offsetof(struct screen, backlight.effect), EFFECT_NONE, EFFECT_FLASH },
	{ offsetof(struct screen, cursor), CURSOR_OFF, CURSOR_BLOCK },
	{ offsetof(struct screen, cursor_x), 1, INT_MAX },
	{ offsetof(struct screen, cursor_y), 1, INT_MAX },
};

static const struct field widget_fields[] = {
	{ offsetof(struct widget_values, x), 0, INT_MAX },
	{ offsetof(struct widget_values, y), 0, INT_MAX },
	{ offsetof(struct widget_values, right), 0, INT_MAX },
	{ offsetof(struct widget_values, bottom), 0, INT_MAX },
	{ offsetof(struct widget_values, width), 0, INT_MAX },
	{ offsetof(struct widget_values, height), 0, INT_MAX },
	{ offsetof(struct widget_values, amount), -INT_MAX, INT_MAX },
	{ offsetof(struct widget_values, direction), 0, 'v' },
	{ offsetof(struct widget_values, speed), -INT_MAX, INT_MAX },
};

static void write_fields(FILE *file, const void *object, const struct field *fields, int count)
{
	for (int i = 0; i < count; i++)
		fprintf(file, " %d", *(const int *)((const char *)object + fields[i].offset));
}

/* NULL writes nothing, for a word that ends its line and may be missing. */
static void write_word(FILE *file, const char *word)
{
	if (!word)
		return;
	fputc(' ', file);
	tokens_write_quoted(file, word);
}

/* As numbers, since a cell may hold a ROM code, which no encoding has. */
static void write_text(FILE *file, const struct text *text)
{
	fputs(" \"", file);
	for (int i = 0; i < text->length; i++)
		fprintf(file, i ? " %x" : "%x", (unsigned)text->characters[i]);
	fputc('"', file);
}

static void write_widgets(FILE *file, const struct widget_list *widgets)
{
	const struct widget *widget;

	TAILQ_FOREACH(widget, widgets, link) {
		fputs("widget", file);
		write_word(file, widget->id);
		write_word(file, widget_type_names[widget->type]);
		write_fields(file, &widget->values, widget_fields, COUNT(widget_fields));
		write_text(file, &widget->text);
		write_text(file, &widget->end_label);
		write_word(file, widget->frame ? widget->frame->id : NULL);
		fputc('\n', file);
		write_widgets(file, &widget->children);
	}
}

static void write_screen(FILE *file, const struct screen *screen)
{
	int64_t time_left = screen->expires == NEVER ? -1 : MAX(screen->expires - screen->clock, 0);

	fputs("screen", file);
	write_word(file, screen->id);
	write_word(file, priority_names[screen->priority]);
	fprintf(file, " %" PRId64, time_left);
	write_fields(file, screen, screen_fields, COUNT(screen_fields));
	write_word(file, screen->name);
	fputc('\n', file);
	write_widgets(file, &screen->widgets);
}

void message_file_write(FILE *file, const struct message *message, const char *boot)
{
	const struct client *client = message->client;
	const struct client_glyph *glyph;
	const struct screen *screen;

	fprintf(file, SIGNATURE " %d\nmessage", FORMAT_VERSION);
	write_word(file, message->name);
	write_word(file, boot);
	fprintf(file, " %" PRId64, message->expires == NEVER ? -1 : message->expires);
	write_fields(file, &client->backlight, backlight_fields, COUNT(backlight_fields));
	write_word(file, client->name);
	fputc('\n', file);
	if (message->form.is_lines)
		fprintf(file, "lines %s\n", paging_alignment_names[message->form.alignment]);
	LIST_FOREACH(glyph, &client->glyph_list, link) {
		fprintf(file, "glyph %u %u", (unsigned)glyph->character, (unsigned)glyph->fallback);
		for (int y = 0; y < CELL_HEIGHT; y++)
			fprintf(file, " %d", glyph->dots.rows[y]);
		fputc('\n', file);
	}
	TAILQ_FOREACH(screen, &client->screens, in_client)
		write_screen(file, screen);
	fputs("end\n", file);
}

/* After the first failure the take functions give harmless values, and the error stays. */
struct reader {
	FILE *file;
	char *line;
	size_t line_size;
	int line_number;
	struct tokens tokens;
	int taken;
	bool failed;
	struct error *error;

	int64_t version;
	struct client *client;
	struct message_form form;
	struct screen *screen; /* the last one read */
};

static void expect(struct reader *reader, bool holds)
{
	if (holds || reader->failed)
		return;
	reader->failed = true;
	error_set(reader->error, "it is damaged at line %d", reader->line_number);
}

static const char *take_optional_word(struct reader *reader)
{
	if (reader->failed || reader->taken == reader->tokens.count)
		return NULL;
	return reader->tokens.word[reader->taken++];
}

static const char *take_word(struct reader *reader)
{
	const char *word = take_optional_word(reader);

	expect(reader, word != NULL);
	return word ? word : "";
}

/* Returns the line's first word. */
static const char *take_line(struct reader *reader)
{
	expect(reader, reader->taken == reader->tokens.count);
	if (reader->failed)
		return "";
	ssize_t length = getline(&reader->line, &reader->line_size, reader->file);
	reader->line_number++;
	reader->taken = 0;
	expect(reader, length > 0 && reader->line[length - 1] == '\n');
	if (reader->failed)
		return "";
	reader->line[length - 1] = '\0';
	expect(reader, tokens_split(reader->line, &reader->tokens, reader->error));
	return take_word(reader);
}

static int64_t take_number(struct reader *reader, int64_t low, int64_t high)
{
	int64_t number;

	expect(reader, words_number(take_word(reader), 10, low, high, &number));
	return reader->failed ? low : number;
}

static int take_choice(struct reader *reader, const char *const *choices)
{
	int choice = words_find(choices, take_word(reader));

	expect(reader, choice >= 0);
	return MAX(choice, 0);
}

static void take_fields(struct reader *reader, void *object, const struct field *fields, int count)
{
	for (int i = 0; i < count; i++)
		*(int *)((char *)object + fields[i].offset) =
			(int)take_number(reader, fields[i].low, fields[i].high);
}

/* Call decoded_finish() afterwards. */
static void take_text(struct reader *reader, struct decoded *text)
{
	const char *word = take_word(reader);

	text->length = 0;
	text->characters = calloc(strlen(word) / 2 + 1, sizeof(char32_t));
	expect(reader, text->characters != NULL);
	while (text->characters && !reader->failed && *word) {
		char *end;
		unsigned long character = strtoul(word, &end, 16);

		expect(reader,
		       end != word && (!*end || *end == ' ') && character <= CHARACTER_INVERSE);
		text->characters[text->length++] = (char32_t)character;
		word = end;
	}
}

static void take_name(struct reader *reader, char **field)
{
	const char *name = take_optional_word(reader);

	if (name && !account_set_string(reader->client, field, name, reader->error))
		reader->failed = true;
}

static void read_glyph(struct reader *reader)
{
	char32_t character = (char32_t)take_number(reader, 1, CHARACTER_INVERSE);
	char32_t fallback = (char32_t)take_number(reader, 1, CHARACTER_INVERSE);
	struct bitmap dots;

	for (int y = 0; y < CELL_HEIGHT; y++)
		dots.rows[y] = (uint8_t)take_number(reader, 0, CELL_ROW_LIT);
	if (!reader->failed)
		reader->failed = !client_glyph_set(reader->client, character, &dots, fallback,
						   reader->error);
}

static void read_screen(struct reader *reader)
{
	const char *id = take_word(reader);
	enum priority priority = (enum priority)take_choice(reader, priority_names);
	int64_t time_left = take_number(reader, -1, TIME_MAX);

	if (reader->failed)
		return;
	struct screen *screen = screen_create(reader->client, id, reader->error);
	reader->screen = screen;
	reader->failed = !screen;
	if (!screen)
		return;
	arbiter_set_priority(screen, priority);
	screen->expires = time_left < 0 ? NEVER : time_left;
	take_fields(reader, screen, screen_fields, COUNT(screen_fields));
	take_name(reader, &screen->name);
}

static struct widget *take_frame(struct reader *reader)
{
	const char *id = take_optional_word(reader);
	struct widget *frame = id ? index_find(&reader->screen->widget_index, id) : NULL;

	expect(reader, !id || (frame && frame->type == WIDGET_FRAME));
	return frame;
}

static void read_widget(struct reader *reader)
{
	const char *id = take_word(reader);
	enum widget_type type = (enum widget_type)take_choice(reader, widget_type_names);
	struct widget_values values = { 0 };
	struct decoded text, end_label;

	take_fields(reader, &values, widget_fields, COUNT(widget_fields));
	take_text(reader, &text);
	take_text(reader, &end_label);
	struct widget *frame = take_frame(reader);
	expect(reader, !index_find(&reader->screen->widget_index, id));
	expect(reader,
	       type != WIDGET_ICON || (values.amount >= 0 && values.amount < CHARACTER_RAW));
	if (!reader->failed) {
		struct widget *widget =
			widget_create(reader->screen, id, type, frame, reader->error);

		reader->failed = !widget || !widget_set_decoded(widget, &values, &text, &end_label,
								reader->error);
	}
	decoded_finish(&text);
	decoded_finish(&end_label);
}

static void read_contents(struct reader *reader)
{
	take_fields(reader, &reader->client->backlight, backlight_fields, COUNT(backlight_fields));
	take_name(reader, &reader->client->name);
	while (!reader->failed) {
		const char *kind = take_line(reader);

		if (strcmp(kind, "end") == 0)
			return;
		if (strcmp(kind, "lines") == 0)
			reader->form = (struct message_form){
				true, (enum alignment)take_choice(reader, paging_alignment_names)
			};
		else if (strcmp(kind, "glyph") == 0)
			read_glyph(reader);
		else if (strcmp(kind, "screen") == 0)
			read_screen(reader);
		else if (strcmp(kind, "widget") == 0 && reader->screen)
			read_widget(reader);
		else
			expect(reader, false);
	}
}

static bool restore(struct reader *reader, struct messages *messages, const char *name,
		    int64_t expires)
{
	expect(reader, !index_find(&messages->index, name));
	if (reader->failed)
		return false;
	reader->client = client_create(messages->scene, reader->error);
	if (!reader->client)
		return false;
	read_contents(reader);
	if (!reader->failed && reader->version == 1)
		reader->form = format_1_find_form(reader->client, name);
	if (!reader->failed &&
	    message_layout_fit(reader->client, reader->form, expires, reader->error) &&
	    messages_keep(messages, name, reader->client, reader->form, expires, reader->error))
		return true;
	client_destroy(reader->client);
	return false;
}

static enum message_file_result read_message(struct reader *reader, struct messages *messages,
					     const char *boot)
{
	expect(reader, strcmp(take_line(reader), SIGNATURE) == 0);
	reader->version = take_number(reader, 1, INT_MAX);
	if (reader->version > FORMAT_VERSION)
		return MESSAGE_TOO_NEW;
	expect(reader, strcmp(take_line(reader), "message") == 0);
	const char *name = take_word(reader), *its_boot = take_word(reader);
	int64_t expires = take_number(reader, -1, TIME_MAX);
	if (reader->failed)
		return MESSAGE_REFUSED;
	if (expires < 0)
		expires = NEVER;
	if (strcmp(its_boot, boot) != 0 || expires <= messages->scene->now)
		return MESSAGE_OUTDATED;

	/* The next line takes the place of this one. */
	char *name_copy = strdup(name);
	if (!name_copy) {
		error_set(reader->error, "out of memory");
		return MESSAGE_REFUSED;
	}
	bool restored = restore(reader, messages, name_copy, expires);
	free(name_copy);
	return restored ? MESSAGE_RESTORED : MESSAGE_REFUSED;
}

enum message_file_result message_file_read(FILE *file, struct messages *messages, const char *boot,
					   struct error *error)
{
	struct reader reader = { .file = file, .error = error };
	enum message_file_result result = read_message(&reader, messages, boot);

	free(reader.line);
	return result;
}
