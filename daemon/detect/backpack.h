/* Finds out how a backpack is wired, and draws on its panel. All of this writes to the chip. */
#pragma once

#include "daemon/backend/i2c/i2c.h"
#include "daemon/detect/scan.h"

/* What is known so far, as the settings that drive it. */
struct finding {
	struct i2c_options i2c;
	struct profile_options panel;
	bool is_proved;		  /* the controller has been read back */
	bool polarity_is_guessed; /* some boards read as if low were on, and are not so */
	bool is_confirmed;	  /* by a person who saw the glass */
};

/* Once the options hold the user's settings. It sets the chip, the pin map and the polarity. */
bool backpack_identify(struct finding *finding, const struct candidate *candidate,
		       struct error *error);

void backpack_invert_backlight(struct finding *finding);

enum backpack_picture { PICTURE_RULER, PICTURE_ROM_SAMPLE };

/* The picture stays, with the backlight on. */
bool backpack_show(const struct finding *finding, enum backpack_picture picture,
		   struct error *error);

/* As the text of a configuration file. */
void backpack_write_settings(const struct finding *finding, char *text, size_t size);
