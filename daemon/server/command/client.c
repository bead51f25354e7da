/* The commands that bear on a client as a whole. */
#include "common/words.h"
#include "daemon/scene/account.h"
#include "daemon/scene/client_glyph.h"
#include "daemon/server/command/handlers.h"

bool command_client_set(struct session *session, const struct command *command, struct error *error)
{
	struct client *client = session->client;

	/* LCDd answers each of the two words. */
	if (strcmp(command_option_name(command->argument[0]), "name") != 0) {
		error_set(error, "Usage: client_set -name TEXT");
		session_refuse(session, error->text);
		return false;
	}
	menu_touch(session->hub->menu);
	return account_set_string(client, &client->name, command->argument[1], error);
}

bool command_parse_backlight(struct backlight *backlight, const char *word)
{
	enum { OPEN, OFF, ON, TOGGLE, BLINK, FLASH };
	static const char *const words[] = {
		"open", "off", "on", "toggle", "blink", "flash", NULL
	};

	switch (words_find(words, word)) {
	case OPEN:
		*backlight = (struct backlight){ MODE_OPEN, EFFECT_NONE };
		return true;
	case OFF:
		*backlight = (struct backlight){ MODE_OFF, EFFECT_NONE };
		return true;
	case ON:
		*backlight = (struct backlight){ MODE_ON, EFFECT_NONE };
		return true;
	case TOGGLE:
		backlight->mode = backlight->mode == MODE_OFF ? MODE_ON : MODE_OFF;
		backlight->effect = EFFECT_NONE;
		return true;
	case BLINK:
		backlight->effect = EFFECT_BLINK;
		return true;
	case FLASH:
		backlight->effect = EFFECT_FLASH;
		return true;
	default:
		return false;
	}
}

/* As in LCDd, a word that means nothing succeeds. */
bool command_backlight(struct session *session, const struct command *command,
		       struct error *error UNUSED)
{
	command_parse_backlight(&session->client->backlight, command->argument[0]);
	dirty_mark_client(session->client);
	return true;
}

bool command_output(struct session *session, const struct command *command, struct error *error)
{
	const char *word = command->argument[0];
	int64_t bits;

	if (strcasecmp(word, "off") == 0)
		bits = 0;
	else if (strcasecmp(word, "on") == 0)
		bits = UINT32_MAX;
	else if (!words_number(word, 0, INT64_MIN, INT64_MAX, &bits))
		return fail(error, "output takes on, off or a number");
	scene_set_outputs(session->hub->scene, (uint32_t)bits);
	return true;
}

static char32_t one_character(const struct session *session, const char *word, struct error *error)
{
	char32_t character = decode_one(&session->hub->scene->decoder, word);

	if (!character)
		error_set(error, "Expected one character, which fills one cell");
	return character;
}

static bool parse_rows(struct bitmap *dots, char *const *words, struct error *error)
{
	int64_t row;

	for (int y = 0; y < CELL_HEIGHT; y++) {
		int base = strchr(words[y], 'x') ? 16 : 10;

		if (!words_number(words[y], base, 0, CELL_ROW_LIT, &row))
			return fail(error, "Each of the eight rows is a number from 0 to 31");
		dots->rows[y] = (uint8_t)row;
	}
	return true;
}

bool command_glyph_set(struct session *session, const struct command *command, struct error *error)
{
	const char *fallback_word = command->argument[1 + CELL_HEIGHT];
	char32_t character = one_character(session, command->argument[0], error);
	char32_t fallback = character < ' ' ? '?' : character;
	struct bitmap dots;

	if (fallback_word)
		fallback = one_character(session, fallback_word, error);
	if (!character || !fallback)
		return false;
	if (!parse_rows(&dots, command->argument + 1, error))
		return false;
	return client_glyph_set(session->client, character, &dots, fallback, error);
}

bool command_glyph_del(struct session *session, const struct command *command, struct error *error)
{
	char32_t character = one_character(session, command->argument[0], error);

	if (!character)
		return false;
	return client_glyph_remove(session->client, character, error);
}
