/* The keys do what they do in LCDd, so that the same presses give the same events. */
#include "daemon/scene/menu/editor.h"

#include <stdlib.h>

#include "common/printable.h"
#include "common/words.h"
#include "daemon/scene/account.h"
#include "daemon/scene/menu/address.h"

enum { ALPHABET_MAX = 62 + EDITOR_LENGTH_MAX };

/* Splits text into at most room letters, and returns how many. */
static int split(const char *text, struct letter *letters, int room)
{
	size_t size = printable_length(text, EDITOR_TEXT_MAX - 1), at = 0;
	bool is_utf8 = printable_is_utf8(text, size);
	int count = 0;

	for (; at < size && count < room; count++) {
		size_t length = 1;

		while (is_utf8 && at + length < size && (text[at + length] & 0xc0) == 0x80)
			length++;
		letters[count] = (struct letter){ "" };
		memcpy(letters[count].bytes, text + at, length);
		at += length;
	}
	return count;
}

static bool is_signed(const struct item *item)
{
	return item->type == ITEM_NUMERIC && item->min < 0;
}

static int format_number(const struct item *item, int number, char text[16])
{
	return snprintf(text, 16, is_signed(item) ? "%+d" : "%d", number);
}

static int max_length(const struct item *item)
{
	char text[16];

	if (item->type == ITEM_ALPHA)
		return CLAMP(item->max, 0, EDITOR_LENGTH_MAX);
	int length = format_number(item, item->min, text);
	return MAX(format_number(item, item->max, text), length);
}

void editor_reset(struct editor *editor, const struct item *item)
{
	char text[ADDRESS_TEXT_MAX];

	*editor = (struct editor){ 0 };
	if (item->type == ITEM_NUMERIC)
		format_number(item, item->value, text);
	else if (item->type == ITEM_IP)
		address_spell_out(item_string(item), item->v6, text);
	if (item->type == ITEM_ALPHA)
		split(item_string(item), editor->letters, max_length(item));
	else if (item->type == ITEM_NUMERIC || item->type == ITEM_IP)
		split(text, editor->letters, EDITOR_LENGTH_MAX);
}

static int length_of(const struct editor *editor)
{
	int length = 0;

	while (*editor->letters[length].bytes)
		length++;
	return length;
}

void editor_text(const struct editor *editor, const struct item *item, int first, bool masked,
		 char text[EDITOR_TEXT_MAX])
{
	struct letter mask = { "" };
	int length = length_of(editor);

	if (masked && item->password_char)
		split(item->password_char, &mask, 1);
	*text = '\0';
	/* The letter under the cursor stays readable, or nobody could choose it. */
	for (int i = first; i < length; i++) {
		bool is_hidden = *mask.bytes && i != editor->position;

		text = stpcpy(text, is_hidden ? mask.bytes : editor->letters[i].bytes);
	}
}

static int alphabet_of(const struct item *item, struct letter alphabet[ALPHABET_MAX])
{
	int count = 0;

	if (item->type != ITEM_ALPHA)
		return split(item->v6 ? "0123456789abcdefABCDEF" : "0123456789", alphabet,
			     ALPHABET_MAX);
	if (item->allow_caps)
		count += split("ABCDEFGHIJKLMNOPQRSTUVWXYZ", alphabet + count, 26);
	if (item->allow_noncaps)
		count += split("abcdefghijklmnopqrstuvwxyz", alphabet + count, 26);
	if (item->allow_numbers)
		count += split("0123456789", alphabet + count, 10);
	return count + split(item->allowed_extra ? item->allowed_extra : "-./", alphabet + count,
			     EDITOR_LENGTH_MAX);
}

/* Where the letter stands in the alphabet, or count if it is not in it. */
static int index_in(const struct letter *alphabet, int count, const char *bytes)
{
	int at = 0;

	while (at < count && strcmp(alphabet[at].bytes, bytes) != 0)
		at++;
	return at;
}

static bool check_room(struct editor *editor, const struct item *item)
{
	if (item->type == ITEM_IP || editor->position < max_length(item))
		return true;
	editor->error_text = "Too long";
	editor->position = 0;
	return false;
}

/* Up and Down go round the alphabet, and through "", which ends the text. A sign only flips. */
static void turn_letter(struct editor *editor, const struct item *item, int direction)
{
	struct letter alphabet[ALPHABET_MAX + 1] = { 0 };
	struct letter *letter = &editor->letters[editor->position];
	int count = alphabet_of(item, alphabet);
	int at = index_in(alphabet, count, letter->bytes);
	bool is_not_allowed = at == count && *letter->bytes; /* a client can set any value */

	if (!check_room(editor, item))
		return;
	if (is_signed(item) && !editor->position)
		*letter->bytes = *letter->bytes == '-' ? '+' : '-';
	else if (is_not_allowed)
		*letter = (struct letter){ "" };
	else
		*letter = alphabet[(at + direction + count + 1) % (count + 1)];
}

static void turn_address(struct editor *editor, const struct item *item, int direction)
{
	char text[EDITOR_TEXT_MAX];

	editor_text(editor, item, 0, false, text);
	address_turn_digit(text, item->v6, editor->position, direction);
	split(text, editor->letters, EDITOR_LENGTH_MAX);
}

static bool at_end(const struct editor *editor, const struct item *item)
{
	/* An address has a fixed length, so its cursor stops on the last digit and not after it. */
	int end = item->type == ITEM_IP ? editor->position + 1 : editor->position;

	return !*editor->letters[end].bytes;
}

static void move(struct editor *editor, const struct item *item, int direction)
{
	if (direction > 0 && at_end(editor, item))
		return;
	if (direction < 0 && !editor->position)
		return;
	editor->position += direction;
	if (item->type == ITEM_IP && strchr(".:", *editor->letters[editor->position].bytes))
		editor->position += direction;
}

void editor_type(struct editor *editor, const struct item *item, const char *key)
{
	struct letter alphabet[ALPHABET_MAX];
	int count = alphabet_of(item, alphabet), at = index_in(alphabet, count, key);

	editor->error_text = NULL;
	if (!check_room(editor, item) || at == count)
		return;
	editor->letters[editor->position] = alphabet[at];
	move(editor, item, 1);
}

/* Gives the item the edited value, or says what is wrong with it. */
static const char *store(const struct editor *editor, struct item *item)
{
	char text[EDITOR_TEXT_MAX];
	struct error ignored;
	int64_t number;

	editor_text(editor, item, 0, false, text);
	if (item->type == ITEM_NUMERIC) {
		if (!words_number(text, 10, item->min, item->max, &number))
			return strpbrk(text, "0123456789") ? "Out of range" : "No number";
		item->value = (int)number;
		return NULL;
	}
	if (item->type == ITEM_IP && !address_shorten(text, item->v6))
		return "Out of range";
	if (item->type == ITEM_ALPHA && length_of(editor) < item->min)
		return "Too short";
	if (!account_set_string(item->owner, &item->string, text, &ignored))
		return "No memory";
	return NULL;
}

enum edit_result editor_press(struct editor *editor, struct item *item, enum menu_key key,
			      bool has_right_key)
{
	editor->error_text = NULL;
	switch (key) {
	case MENU_KEY_MENU:
		if (!editor->position)
			return EDIT_CANCELLED;
		editor_reset(editor, item);
		break;
	case MENU_KEY_ENTER:
		if (!has_right_key && !at_end(editor, item)) {
			move(editor, item, 1);
			break;
		}
		editor->error_text = store(editor, item);
		if (!editor->error_text)
			return EDIT_DONE;
		if (item->type != ITEM_IP)
			editor->position = 0;
		break;
	case MENU_KEY_UP:
	case MENU_KEY_DOWN:
		if (item->type == ITEM_IP)
			turn_address(editor, item, key == MENU_KEY_UP ? 1 : -1);
		else
			turn_letter(editor, item, key == MENU_KEY_UP ? 1 : -1);
		break;
	default:
		move(editor, item, key == MENU_KEY_RIGHT ? 1 : -1);
	}
	return EDIT_GOES_ON;
}
