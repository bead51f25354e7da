#include "clients/screens/template.h"

#include <string.h>
#include <strings.h>

#include "clients/lib/allocate.h"
#include "clients/screens/condition.h"
#include "clients/screens/format.h"
#include "clients/screens/reference.h"
#include "common/ini/spelling.h"
#include "common/words.h"

#define BLANKS " \t"

/* These are followed by a blank. Alone, each can be the name of a value. */
enum keyword { KEYWORD_BAR, KEYWORD_GRAPH, KEYWORD_BIG, KEYWORD_SCROLL, KEYWORD_IF };
static const char *const keywords[] = { "bar", "graph", "big", "scroll", "if", NULL };

struct parser {
	struct config *config;
	struct row_config *row;
	int each_value;
	int open[CONFIG_PIECES_MAX]; /* the pieces {if} and {else} that await their {end} */
	int depth;
};

static struct piece *add_piece(struct parser *parser, enum piece_kind kind)
{
	struct piece *piece = ALLOCATE_APPEND(parser->row->pieces, parser->row->count);

	piece->kind = kind;
	return piece;
}

/* Graphs of the same thing share their readings. */
static int find_trace(struct config *config, struct reference reference, int each_value)
{
	struct trace_config wanted = { reference, reference.value == each_value };

	for (int i = 0; i < config->trace_count; i++) {
		const struct trace_config *trace = &config->traces[i];

		if (trace->reference.value == reference.value &&
		    reference_has_same_field(trace->reference, reference) &&
		    trace->is_of_each_line == wanted.is_of_each_line)
			return i;
	}
	config->values[reference.value].is_graphed = true;
	*ALLOCATE_APPEND(config->traces, config->trace_count) = wanted;
	return config->trace_count - 1;
}

/* text is as in "cpu" or "cpu 0 100". */
static bool parse_drawing(struct parser *parser, enum piece_kind kind, char *text,
			  struct error *error)
{
	struct piece *piece = add_piece(parser, kind);
	char *word[4], *rest = NULL;

	for (int i = 0; i < COUNT(word); i++)
		word[i] = strtok_r(i ? NULL : text, BLANKS, &rest);
	piece->high = 100;
	if (word[1] && (!word[2] || word[3] || !words_decimal(word[1], &piece->low) ||
			!words_decimal(word[2], &piece->high) || piece->low == piece->high))
		return fail(error, "the name must be followed by two different numbers, LOW and "
				   "HIGH, or by none");
	if (!reference_parse(parser->config, word[0], &piece->reference, &parser->row->uses, error))
		return false;
	if (kind == PIECE_GRAPH)
		piece->trace = find_trace(parser->config, piece->reference, parser->each_value);
	return true;
}

/* A pattern has seconds if it tells the first two of a minute apart. */
static int64_t clock_step_of(const char *pattern)
{
	const time_t whole_minute = 1800000000;
	char first[CONFIG_ROW_BYTES_MAX], second[CONFIG_ROW_BYTES_MAX];

	format_time(first, sizeof first, pattern, whole_minute);
	format_time(second, sizeof second, pattern, whole_minute + 1);
	return strcmp(first, second) == 0 ? 60 * SECOND : SECOND;
}

/* As in "water", "pool.2:.1" or "time:%H". */
static bool parse_value(struct parser *parser, char *text, enum manner manner, struct error *error)
{
	struct row_config *row = parser->row;
	const char *name = strsep(&text, ":");
	bool is_clock = reference_is_clock(parser->config, name);
	struct piece *piece = add_piece(parser, is_clock ? PIECE_TIME : PIECE_VALUE);

	piece->manner = manner;
	if (!is_clock)
		return reference_parse(parser->config, name, &piece->reference, &row->uses,
				       error) &&
		       format_parse(parser->config, text, &piece->format, error);
	piece->text = config_keep_text(parser->config, text ? text : "%H:%M");
	row->clock_step = MIN(row->clock_step, clock_step_of(piece->text));
	return true;
}

static bool parse_if(struct parser *parser, char *text, struct error *error)
{
	parser->open[parser->depth++] = parser->row->count;
	return condition_parse(parser->config, text, &add_piece(parser, PIECE_IF)->condition,
			       &parser->row->uses, error);
}

static bool parse_else(struct parser *parser, struct error *error)
{
	int *open = &parser->open[parser->depth - 1];

	if (parser->row->pieces[*open].kind == PIECE_ELSE)
		return fail(error, "an {if} can have only one {else}");
	add_piece(parser, PIECE_ELSE);
	parser->row->pieces[*open].skip_to = parser->row->count;
	*open = parser->row->count - 1;
	return true;
}

static bool parse_with_keyword(struct parser *parser, char *text, struct error *error)
{
	struct spelling spelling = { .word = strsep(&text, BLANKS) };

	text += strspn(text, BLANKS);
	switch (words_find(keywords, spelling.word)) {
	case KEYWORD_BAR:
		return parse_drawing(parser, PIECE_BAR, text, error);
	case KEYWORD_GRAPH:
		return parse_drawing(parser, PIECE_GRAPH, text, error);
	case KEYWORD_BIG:
		return parse_value(parser, text, MANNER_BIG, error);
	case KEYWORD_SCROLL:
		return parse_value(parser, text, MANNER_SCROLLING, error);
	case KEYWORD_IF:
		return parse_if(parser, text, error);
	default:
		break;
	}
	for (int i = 0; keywords[i]; i++)
		spelling_consider(&spelling, keywords[i]);
	if (spelling.nearest)
		return fail(error, "did you mean \"%s\"?", spelling.nearest);
	return fail(error, "only bar, graph, big, scroll and if have a blank after them; write _ "
			   "for a blank in a field's name, and {{ for a brace itself");
}

/* What stands between the braces. Blanks at its ends do not count, but in the clock's format. */
static bool parse_field(struct parser *parser, char *text, struct error *error)
{
	text += strspn(text, BLANKS);
	if (strncasecmp(text, "time:", strlen("time:")) != 0)
		words_trim_end(text, BLANKS);

	bool is_else = strcasecmp(text, "else") == 0, is_end = strcasecmp(text, "end") == 0;
	int glyph = config_find_glyph(parser->config, text);
	if (strcspn(text, BLANKS) < strcspn(text, ":"))
		return parse_with_keyword(parser, text, error);
	if (is_else && parser->depth)
		return parse_else(parser, error);
	if (is_end && parser->depth)
		parser->row->pieces[parser->open[--parser->depth]].skip_to = parser->row->count;
	else if (strcmp(text, ">") == 0)
		add_piece(parser, PIECE_ROOM);
	else if (glyph != NO_GLYPH)
		add_piece(parser, PIECE_GLYPH)->glyph = glyph;
	else if ((is_else || is_end) && !reference_is_known(parser->config, text))
		return fail(error, "there is no {if} before it");
	else
		return parse_value(parser, text, MANNER_PLAIN, error);
	return true;
}

/* Up to the next field. Returns where it stopped. */
static const char *take_text(struct parser *parser, const char *text)
{
	char plain[CONFIG_ROW_BYTES_MAX + 1];
	size_t length = 0;

	for (; *text && (*text != '{' || text[1] == '{'); text++) {
		plain[length++] = *text;
		if (*text == '{')
			text++;
	}
	plain[length] = '\0';
	add_piece(parser, PIECE_TEXT)->text = config_keep_text(parser->config, plain);
	return text;
}

/* A condition may have braces of its own, as in {if a > {b}}. */
static const char *find_field_end(const char *text)
{
	const char *word = text + 1 + strspn(text + 1, BLANKS), *end = strchr(text, '}');
	bool is_if = strncasecmp(word, "if", 2) == 0 && word[2] && strchr(BLANKS, word[2]);

	if (end && is_if && memchr(word, '{', (size_t)(end - word)))
		return strchr(end + 1, '}');
	return end;
}

/* Returns what follows the field, or NULL. */
static const char *take_field(struct parser *parser, const char *text, struct error *error)
{
	const char *end = find_field_end(text);
	char field[CONFIG_ROW_BYTES_MAX + 1];

	if (!end)
		return fail_null(error, "\"%.40s\" has no closing }; write {{ for a brace itself",
				 text);
	snprintf(field, sizeof field, "%.*s", (int)(end - text - 1), text + 1);
	if (!parse_field(parser, field, error))
		return fail_null(error, "%.*s: %s", (int)MIN(end + 1 - text, 60), text,
				 error->text);
	return end + 1;
}

bool template_parse_row(struct config *config, const char *text, int each_value,
			struct row_config *row, struct error *error)
{
	struct parser parser = { .config = config, .row = row, .each_value = each_value };

	*row = (struct row_config){ .clock_step = NEVER };
	if (strlen(text) > CONFIG_ROW_BYTES_MAX)
		return fail(error, "a row can have at most %d bytes", CONFIG_ROW_BYTES_MAX);
	for (int count = 0; *text; count++) {
		if (count == CONFIG_PIECES_MAX)
			return fail(error, "a row can have at most %d fields and texts",
				    CONFIG_PIECES_MAX);
		if (*text == '{' && text[1] != '{')
			text = take_field(&parser, text, error);
		else
			text = take_text(&parser, text);
		if (!text)
			return false;
	}
	return !parser.depth || fail(error, "an {if} needs its {end} in the same row");
}
