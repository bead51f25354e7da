/*
 * The backpack and the module that the program believes it has. It says when the picture is whole:
 * a driver takes 0.14 to 0.18 s to clear and rewrite a 16x2, and nobody wants to watch that.
 */
#pragma once

#include "daemon/backend/i2c/pinmap.h"
#include "daemon/panel/emulator/module.h"

struct virtual_lcd_picture {
	struct controller controllers[CONTROLLERS_MAX];
	bool is_lit;
};

struct virtual_lcd {
	struct i2c_pinmap pins;
	struct module module;
	int64_t module_time; /* it races ahead, so that the module is never busy */
	int width;	     /* of a row; the owner sets it, once that is known */
	uint8_t port;

	struct virtual_lcd_picture whole;
	bool has_news; /* the owner clears this */
	int64_t written_at;
	int64_t changed_at; /* the first write that is not in the whole picture, or NEVER */
	int64_t cleared_at; /* NEVER unless the text that follows a Clear may be unfinished */
};

void virtual_lcd_init(struct virtual_lcd *lcd, const struct i2c_pinmap *pins);

void virtual_lcd_write(struct virtual_lcd *lcd, const uint8_t *bytes, size_t count, int64_t now);
uint8_t virtual_lcd_read(struct virtual_lcd *lcd);

/* Renews the whole picture if it is time. Returns when to call it next, or NEVER. */
int64_t virtual_lcd_update(struct virtual_lcd *lcd, int64_t now);

/* No more will come, so the picture is whole. */
void virtual_lcd_finish(struct virtual_lcd *lcd);
