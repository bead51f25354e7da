/* The commands that bear on a client as a whole. */
#include "common/words.h"
#include "daemon/command/commands.h"
#include "daemon/scene/account.h"
#include "daemon/scene/client_glyph.h"

bool command_client_set(struct session *session, const struct command *command, struct error *error)
{
	struct client *client = session->client;

	/* LCDd answers each of the two words. */
	if (strcmp(commands_option_name(command->argument[0]), "name") != 0) {
		error_set(error, "Usage: client_set -name TEXT");
		session_refuse(session, error->text);
		return false;
	}
	menu_touch(session->hub->menu);
	return commands_conclude(
		session, account_set_string(client, &client->name, command->argument[1], error));
}

bool command_parse_backlight(struct backlight *backlight, const char *word)
{
	enum { TOGGLE = MODE_ON + 1, BLINK, FLASH };
	static const char *const words[] = {
		"open", "off", "on", "toggle", "blink", "flash", NULL
	};
	int choice = words_find(words, word);

	if (choice == BLINK || choice == FLASH)
		backlight->effect = choice == BLINK ? EFFECT_BLINK : EFFECT_FLASH;
	else if (choice == TOGGLE)
		*backlight = (struct backlight){ backlight->mode == MODE_OFF ? MODE_ON : MODE_OFF,
						 EFFECT_NONE };
	else if (choice >= 0)
		*backlight = (struct backlight){ (enum mode)choice, EFFECT_NONE };
	return choice >= 0;
}

/* As in LCDd, a word that means nothing succeeds. */
bool command_backlight(struct session *session, const struct command *command,
		       struct error *error UNUSED)
{
	command_parse_backlight(&session->client->backlight, command->argument[0]);
	dirty_mark_client(session->client);
	return commands_conclude(session, true);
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
	return commands_conclude(session, true);
}

static char32_t one_character(const struct session *session, const char *word, struct error *error)
{
	char32_t character = decode_one(&session->hub->scene->decoder, word);

	if (!character)
		error_set(error, "Expected one character, which fills one cell");
	return character;
}

bool command_glyph_set(struct session *session, const struct command *command, struct error *error)
{
	const char *stand_in_word = command->argument[1 + CELL_HEIGHT];
	char32_t character = one_character(session, command->argument[0], error);
	char32_t stand_in = stand_in_word     ? one_character(session, stand_in_word, error)
			    : character < ' ' ? '?'
					      : character;
	struct bitmap dots;
	int64_t row;

	if (!character || !stand_in)
		return false;
	for (int y = 0; y < CELL_HEIGHT; y++) {
		const char *word = command->argument[1 + y];

		if (!words_number(word, strchr(word, 'x') ? 16 : 10, 0, CELL_ROW_LIT, &row))
			return fail(error, "Each of the eight rows is a number from 0 to 31");
		dots.rows[y] = (uint8_t)row;
	}
	return commands_conclude(
		session, client_glyph_set(session->client, character, &dots, stand_in, error));
}

bool command_glyph_del(struct session *session, const struct command *command, struct error *error)
{
	char32_t character = one_character(session, command->argument[0], error);

	return commands_conclude(
		session, character && client_glyph_remove(session->client, character, error));
}
