/* What a panel is: its geometry, its controller and its datasheet times. */
#pragma once

#include "daemon/base/setting.h"
#include "daemon/panel/profile/chip.h"
#include "daemon/text/levels.h"
#include "daemon/text/rom.h"

enum { CONTROLLERS_MAX = 2 };

/* In nanoseconds. */
struct timing {
	int e_cycle, e_width;		 /* minima; the width is for high and for low */
	int address_setup, address_hold; /* RS and R/W, before E rises and after it falls */
	int data_setup, data_hold;	 /* before and after E falls */
	int data_delay;			 /* until read data is valid, after E rises */
	int execute, home, clear;	 /* at nominal_khz; they scale with the oscillator */
	int nominal_khz;
	int power_on;
};

/* In hundredths of a millimetre. */
struct dot_geometry {
	int width, height, gap, cell_gap;
};

/* As 0xRRGGBB. */
struct colours {
	uint32_t lit, unlit, dot;
};

/* Instructions that switch a module's light. LCDd allows four. */
struct light_commands {
	int count;
	uint8_t bytes[4];
};

/* The model of a panel that nobody has named. */
#define PROFILE_GENERIC "generic"

struct profile {
	const char *model;
	int width, height;
	bool has_default_size; /* neither a size nor a model is set, so a backend may know better */
	enum chip chip;
	const struct chip_traits *traits; /* of that chip */
	enum rom rom;
	bool block_in_slot; /* the ROM is only assumed, so its full block is the second choice */
	int controllers;    /* each has an equal share of the rows */
	bool two_lines;	    /* the controller's mode */
	bool split;	    /* one row, whose right half is the second line */
	int line_step;	    /* between the rows' addresses in four-line mode, else 0 */
	int font_bank;	    /* of an OLED; a plain HD44780 ignores these bits of function set */
	int64_t boot_time;  /* for which a serial device is left alone after its port is opened */
	int64_t uart_boot_time; /* the same on a built-in UART, whose opening resets nothing */
	int slowdown;		/* multiplies every wait */
	bool is_5_volt;
	bool goes_dark; /* "backlight off" turns the picture off */
	struct light_commands light_on, light_off;

	/* These three are set by the backend. */
	bool has_eight_data_lines;
	struct level_support level_support;
	const char *usual_keys; /* a line of "LABEL NAME" for each of the device's keys; or NULL */

	struct timing timing;
	struct dot_geometry dots;
	struct colours colours;
};

/* The part of the [panel] section that describes the module. */
struct profile_options {
	int model;
	char size[16];
	enum { LAYOUT_AUTO, LAYOUT_SPLIT, LAYOUT_CONTIGUOUS, LAYOUT_TWO_LINE } layout;
	int controllers;
	enum chip controller;
	enum rom rom;
	enum { FULL_BLOCK_ROM, FULL_BLOCK_SLOT } full_block;
	enum { VOLTAGE_LOW, VOLTAGE_5 } voltage;
	int line_address, font_bank, slowdown, boot_time;
	char light_on_commands[32], light_off_commands[32];
};

extern const struct setting profile_settings[];
extern const char *const profile_rom_names[];

bool profile_init(struct profile *profile, const struct profile_options *options,
		  struct error *error);

/* For a backend whose device has a name and a size of its own, with one controller. */
void profile_set_model(struct profile *profile, const char *model, int width, int height);

bool profile_allows_size(int width, int height);

/* Whether it is a size as in "20x4", or empty. */
bool profile_check_size(const char *text, struct error *error);
