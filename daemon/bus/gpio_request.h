/* Lines of one chip, claimed through the GPIO character device, uAPI v2. */
#pragma once

#include <linux/gpio.h>

#include "common/error.h"

/* Claims request->offsets as request->config says, and fills in request->fd. */
bool gpio_request_claim(const char *chip, struct gpio_v2_line_request *request,
			struct error *error);

/* Adds an attribute for the lines in mask, which count in the order of the offsets. */
void gpio_request_add_attribute(struct gpio_v2_line_config *config, uint64_t mask,
				struct gpio_v2_line_attribute attribute);
