#include "daemon/detect/built_in.h"

#include <stdio.h>

#include "common/words.h"
#include "daemon/backend/i2c/light.h"
#include "daemon/detect/dialogue.h"

enum { AIP31068_OR_ST7032 = 0x3e };

static enum chip guess_chip(const struct candidate *candidate, const char **remark)
{
	if (candidate->address != AIP31068_OR_ST7032) {
		*remark = "# Small graphic OLEDs have this address too, and are not supported.\n";
		return CHIP_US2066;
	}
	if (candidate->light_address) {
		*remark = "# A Grove, Waveshare or DFRobot module, as a backlight chip answers "
			  "too.\n";
		return CHIP_AIP31068;
	}
	*remark = "# For a Grove or Waveshare module of one colour, use aip31068.\n";
	return CHIP_ST7032;
}

void built_in_offer(const struct candidate *candidate, const struct profile_options *panel,
		    char *text, size_t size)
{
	const char *remark = "";
	enum chip chip = chip_has_i2c(panel->controller) ? panel->controller
							 : guess_chip(candidate, &remark);

	dialogue_say(
		"The chip at 0x%02x is probably a controller with I2C built in. A read could "
		"lock it, so\nit was neither read nor written, and these settings are a guess.",
		(unsigned)candidate->address);
	if (!candidate->light_address)
		dialogue_say("If it is a backpack, run this again with -o i2c.address=0x%02x.",
			     (unsigned)candidate->address);
	snprintf(text, size,
		 "# Guessed by lcdmuxd --detect, from the chip's address.\n[panel]\nbackend = i2c\n"
		 "%scontroller = %s\n",
		 remark, chip_names[chip]);
	if (!*panel->size && !panel->model)
		words_append(text, size, "# The size cannot be read.\nsize = 16x2\n");
	else if (*panel->size)
		words_append(text, size, "size = %s\n", panel->size);
	words_append(text, size, "\n[i2c]\ndevice = %s\naddress = 0x%02x\n", candidate->device,
		     (unsigned)candidate->address);
	if (candidate->light_address != I2C_LIGHT_UNREADABLE)
		return;
	dialogue_say("A chip at 0x6b may be a backlight or a battery charger. If it is the "
		     "backlight, add\nthis line under [i2c]: light_chip = 0x6b");
	words_append(
		text, size,
		"# If that chip is the backlight, and no battery charger:\n#light_chip = 0x6b\n");
}
