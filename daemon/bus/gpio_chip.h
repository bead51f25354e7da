/* Finds GPIO lines, whose chips and numbers move with each board and kernel. */
#pragma once

#include "common/error.h"

struct gpio_line {
	char chip[64]; /* its device node */
	unsigned offset;
};

/*
 * chip is a path, a number or a label; "" for the Raspberry Pi's header; or "sysfs" if line is one
 * of the old global numbers. line is an offset or a name.
 */
bool gpio_chip_find_line(const char *chip, const char *line, struct gpio_line *found,
			 struct error *error);
