#include "daemon/detect/questions.h"

#include <stdio.h>
#include <string.h>

#include "daemon/detect/dialogue.h"

static bool ask_about_light(struct finding *finding, struct error *error)
{
	if (dialogue_ask_yes("Is the backlight on?", true))
		return true;
	backpack_invert_backlight(finding);
	if (!backpack_show(finding, PICTURE_RULER, error))
		return false;
	if (dialogue_ask_yes("It is now switched the other way. Is it on?", true))
		return true;
	dialogue_say("Then check the jumper on the backpack. Some panels have no backlight.");
	backpack_invert_backlight(finding);
	return backpack_show(finding, PICTURE_RULER, error);
}

static bool ask_about_contrast(struct error *error)
{
	if (dialogue_ask_yes("Can you read a row that begins with 1>345678?", true))
		return true;
	dialogue_say("Turn the small screw on the backpack slowly through its whole range: it sets "
		     "the contrast.");
	if (dialogue_ask_yes("Can you read it now?", true))
		return true;
	return fail(error, "the ruler was sent, but cannot be read. A 5 V panel on 3.3 V is nearly "
			   "blank: check its supply");
}

/* It stays as it was until the answer is a size that a backpack can drive. */
static void ask_for_size(struct profile_options *panel)
{
	struct profile_options wanted = *panel;
	struct profile profile;
	struct error error;
	char answer[sizeof panel->size];

	for (;;) {
		dialogue_ask("How many characters across, and how many rows?", panel->size, answer,
			     sizeof answer);
		memcpy(wanted.size, answer, sizeof answer);
		if (profile_check_size(answer, &error) && profile_init(&profile, &wanted, &error) &&
		    profile.controllers == 1)
			break;
		dialogue_say("Please answer as in 16x2 or 20x4, with 80 characters at most.");
	}
	snprintf(panel->size, sizeof panel->size, "%dx%d", profile.width, profile.height);
}

static bool ask_about_ruler(const struct finding *finding, bool *is_right, struct error *error)
{
	if (!backpack_show(finding, PICTURE_RULER, error))
		return false;
	*is_right = dialogue_ask_yes(
		"Does each row now count up without a break, and end with | at the right edge?",
		true);
	return true;
}

/* Most panels of 16x1 are two halves of 8 inside, and the rest are not. */
static bool ask_about_size(struct finding *finding, struct error *error)
{
	enum { TRIES = 3 };
	bool is_right = false;

	for (int try = 0; try < TRIES && !is_right; try++) {
		finding->panel.layout = LAYOUT_AUTO;
		ask_for_size(&finding->panel);
		if (!ask_about_ruler(finding, &is_right, error))
			return false;
		if (is_right || strcmp(finding->panel.size, "16x1") != 0)
			continue;
		dialogue_say("There are two kinds of 16x1. This is the other.");
		finding->panel.layout = LAYOUT_CONTIGUOUS;
		if (!ask_about_ruler(finding, &is_right, error))
			return false;
	}
	if (!is_right)
		return fail(error, "no size gave a whole ruler. If only rows 3 and 4 are out of "
				   "place, add -o panel.controller=ks0073");
	return true;
}

static bool ask_about_rom(struct finding *finding, struct error *error)
{
	static const enum rom roms[] = { ROM_A00, ROM_A02, ROM_BASIC };
	char answer[8] = "";

	if (!backpack_show(finding, PICTURE_ROM_SAMPLE, error))
		return false;
	dialogue_say("The panel now shows four letters. Which are they?\n"
		     "  1  αäβε  (alpha, a with dots, beta, epsilon)\n"
		     "  2  àáâã  (four times a, with accents)\n"
		     "  3  others");
	while (answer[0] < '1' || answer[0] > '3' || answer[1])
		dialogue_ask("1, 2 or 3?", "1", answer, sizeof answer);
	finding->panel.rom = roms[answer[0] - '1'];
	return backpack_show(finding, PICTURE_RULER, error);
}

bool questions_ask(struct finding *finding, struct error *error)
{
	if (!ask_about_light(finding, error))
		return false;
	if (!ask_about_contrast(error))
		return false;
	if (!ask_about_size(finding, error))
		return false;
	finding->is_confirmed = true;
	return ask_about_rom(finding, error);
}
