#include "clients/screens/passage.h"

#include <ctype.h>
#include <json.h>
#include <stdio.h>
#include <string.h>

#include "clients/lib/allocate.h"
#include "clients/lib/escape.h"
#include "common/printable.h"
#include "common/words.h"

#define BLANKS " \t"
#define SPACES " \t\r\n"
#define UTF8_MARK "\xef\xbb\xbf"
enum { JSON_DEPTH_MAX = 200, LISTED_NAME_MAX = 40 };

/* Free it. */
static char *copy_without_escapes(const char *text)
{
	if (strncmp(text, UTF8_MARK, strlen(UTF8_MARK)) == 0)
		text += strlen(UTF8_MARK);

	char *plain = allocate_text(text);
	escape_remove(plain);
	return plain;
}

/* Something else may follow only on a line of its own: "[1] started" is no JSON. */
static struct json_object *parse_json(const char *text)
{
	text += strspn(text, SPACES);
	if (*text != '{' && *text != '[')
		return NULL;

	struct json_tokener *parser = json_tokener_new_ex(JSON_DEPTH_MAX);
	if (!parser)
		return NULL;

	struct json_object *json = json_tokener_parse_ex(parser, text, (int)strlen(text));
	const char *end = text + json_tokener_get_parse_end(parser);
	json_tokener_free(parser);
	while (json && strchr(SPACES, end[-1]))
		end--;
	if (json && strchr("\r\n", end[strspn(end, BLANKS)]))
		return json;
	json_object_put(json);
	return NULL;
}

void passage_init(struct passage *passage, const char *text, size_t length, bool parses_json)
{
	*passage = (struct passage){ .text = memcpy(allocate(length + 1, 1), text, length) };
	if (!parses_json)
		return;

	char *plain = copy_without_escapes(passage->text);
	passage->json = parse_json(plain);
	free(plain);
}

void passage_finish(struct passage *passage)
{
	free(passage->text);
	json_object_put(passage->json);
}

static void copy_cut(char field[PASSAGE_LINE_MAX + 1], const char *text, size_t length)
{
	if (length > PASSAGE_LINE_MAX)
		length = printable_length(text, PASSAGE_LINE_MAX);
	memcpy(field, text, length);
	field[length] = '\0';
}

void passage_copy_line(const struct passage *passage, char line[PASSAGE_LINE_MAX + 1])
{
	size_t length = strcspn(passage->text, "\n");

	while (length && passage->text[length - 1] == '\r')
		length--;
	copy_cut(line, passage->text, length);
}

/* Each tab ends a field, so that one may be empty. Blanks divide only as runs. */
bool passage_pick_numbered(const struct passage *passage, int number,
			   char field[PASSAGE_LINE_MAX + 1])
{
	char line[PASSAGE_LINE_MAX + 1];

	passage_copy_line(passage, line);

	bool has_tabs = strchr(line, '\t');
	for (const char *at = line;; number--) {
		if (!has_tabs)
			at += strspn(at, " ");

		size_t length = strcspn(at, has_tabs ? "\t" : " ");
		if (number == 1) {
			copy_cut(field, at, length);
			return has_tabs || length;
		}
		if (!at[length])
			return false;
		at += length + 1;
	}
}

static bool is_alike(char in_name, char in_text)
{
	if (in_name == '_' && in_text == ' ')
		return true;
	return tolower((unsigned char)in_name) == tolower((unsigned char)in_text);
}

/* How many bytes at the start of both are alike. */
static size_t count_alike(const char *name, const char *text)
{
	size_t count = 0;

	while (name[count] && is_alike(name[count], text[count]))
		count++;
	return count;
}

/* A key may have dots of its own. Returns what is left of the path after it, or NULL. */
static const char *skip_key(const char *path, const char *key, bool is_exact)
{
	size_t length = count_alike(path, key);

	if (key[length] || (path[length] && path[length] != '.'))
		return NULL;
	if (is_exact != (strncmp(path, key, length) == 0))
		return NULL;
	return path + length + (path[length] ? 1 : 0);
}

/* The deepest member that a path leads to, and what is left of the path there. */
struct member {
	struct json_object *json;
	const char *rest;
};

static void find_member(struct json_object *json, const char *path, struct member *found);

/* A key in the same letter case goes first. */
static void find_in_object(struct json_object *object, const char *path, bool is_exact,
			   struct member *found)
{
	struct json_object_iterator at = json_object_iter_begin(object);
	struct json_object_iterator end = json_object_iter_end(object);

	for (; *found->rest && !json_object_iter_equal(&at, &end); json_object_iter_next(&at)) {
		const char *rest = skip_key(path, json_object_iter_peek_name(&at), is_exact);

		if (rest)
			find_member(json_object_iter_peek_value(&at), rest, found);
	}
}

static void find_member(struct json_object *json, const char *path, struct member *found)
{
	size_t length = strcspn(path, ".");
	int place = strspn(path, "0123456789") == length ? words_leading_int(path) : 0;

	if (path > found->rest)
		*found = (struct member){ json, path };
	if (json_object_is_type(json, json_type_object)) {
		find_in_object(json, path, true, found);
		find_in_object(json, path, false, found);
	} else if (json_object_is_type(json, json_type_array) && place >= 1 &&
		   (size_t)place <= json_object_array_length(json)) {
		find_member(json_object_array_get_idx(json, (size_t)place - 1),
			    path + length + (path[length] ? 1 : 0), found);
	}
}

/* json-c has NULL for JSON's null. It keeps a number's digits as they were written. */
static enum picked pick_member(struct json_object *json, const char *path,
			       char field[PASSAGE_LINE_MAX + 1])
{
	struct member found = { json, path };

	find_member(json, path, &found);
	if (*found.rest || !found.json)
		return PICKED_NOTHING;

	bool is_string = json_object_is_type(found.json, json_type_string);
	const char *text = is_string ? json_object_get_string(found.json)
				     : json_object_to_json_string_ext(
					       found.json, JSON_C_TO_STRING_NOSLASHESCAPE);
	if (!text)
		return PICKED_NOTHING;
	copy_cut(field, text, strlen(text));
	for (char *newline = field; (newline = strchr(newline, '\n'));)
		*newline = ' ';
	if (is_string)
		return PICKED_TEXT;
	if (words_find((const char *const[]){ "false", "[]", "{}", NULL }, text) >= 0)
		return PICKED_EMPTY;
	return *text == '[' || *text == '{' ? PICKED_COLLECTION : PICKED_TEXT;
}

/* Both skip to the start of the next, or to the end of the text. */
static const char *next_line(const char *text)
{
	text += strcspn(text, "\n");
	return text + strspn(text, SPACES);
}

static const char *next_word(const char *text)
{
	text += strcspn(text, SPACES);
	return text + strspn(text, SPACES);
}

/* As in "MemFree:  2048 kB". apcaccess and /proc/cpuinfo have blanks before the colon. */
static bool pick_rest_of_line(const char *text, const char *name, char field[PASSAGE_LINE_MAX + 1])
{
	for (text += strspn(text, SPACES); *text; text = next_line(text)) {
		if (name[count_alike(name, text)])
			continue;

		const char *sign = text + strlen(name) + strspn(text + strlen(name), BLANKS);
		if (*sign != ':' && *sign != '=')
			continue;

		const char *rest = sign + 1 + strspn(sign + 1, BLANKS);
		size_t length = strcspn(rest, "\n");
		while (length && strchr(SPACES, rest[length - 1]))
			length--;
		copy_cut(field, rest, length);
		return true;
	}
	return false;
}

/* As in "72 01 4b t=23125". */
static bool pick_rest_of_word(const char *text, const char *name, char field[PASSAGE_LINE_MAX + 1])
{
	for (; *text; text = next_word(text)) {
		size_t length = count_alike(name, text);

		if (!name[length] && text[length] == '=') {
			copy_cut(field, text + length + 1, strcspn(text + length + 1, SPACES));
			return true;
		}
	}
	return false;
}

enum picked passage_pick_named(const struct passage *passage, const char *name,
			       char field[PASSAGE_LINE_MAX + 1])
{
	if (passage->json)
		return pick_member(passage->json, name, field);

	char *plain = copy_without_escapes(passage->text);
	bool is_found =
		pick_rest_of_line(plain, name, field) || pick_rest_of_word(plain, name, field);
	free(plain);
	return is_found ? PICKED_TEXT : PICKED_NOTHING;
}

/* As it is written in a row. */
static void list_name(char *list, size_t size, const char *start, size_t length)
{
	char name[LISTED_NAME_MAX + 1];

	while (length && strchr(BLANKS, start[length - 1]))
		length--;
	if (!length || length > LISTED_NAME_MAX)
		return;
	snprintf(name, sizeof name, "%.*s", (int)length, start);
	for (char *blank = name; (blank = strchr(blank, ' '));)
		*blank = '_';
	words_append_item(list, size, name);
}

static void list_members(struct json_object *json, char *list, size_t size)
{
	if (json_object_is_type(json, json_type_array) && json_object_array_length(json))
		snprintf(list, size, "1 to %zu", json_object_array_length(json));
	if (!json_object_is_type(json, json_type_object))
		return;

	struct json_object_iterator at = json_object_iter_begin(json);
	struct json_object_iterator end = json_object_iter_end(json);
	for (; !json_object_iter_equal(&at, &end); json_object_iter_next(&at)) {
		const char *key = json_object_iter_peek_name(&at);

		list_name(list, size, key, strlen(key));
	}
}

static void list_labels(const char *text, char *list, size_t size)
{
	for (text += strspn(text, SPACES); *text; text = next_line(text)) {
		const char *sign = text + strcspn(text, ":=\n"), *end = text + strcspn(text, "\n");

		if (sign == end)
			continue;
		list_name(list, size, text, (size_t)(sign - text));
		for (const char *word = next_word(text); word < end; word = next_word(word))
			if (word[strcspn(word, SPACES "=")] == '=')
				list_name(list, size, word, strcspn(word, "="));
	}
}

void passage_list_names(const struct passage *passage, const char *name, char *list, size_t size)
{
	*list = '\0';
	if (passage->json) {
		struct member found = { passage->json, name };

		find_member(passage->json, name, &found);
		list_members(found.json, list, size);
		return;
	}

	char *plain = copy_without_escapes(passage->text);
	list_labels(plain, list, size);
	free(plain);
}
