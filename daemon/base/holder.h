/* Finds who else uses a serial port. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Describes one such program, for a person. False if there is none that we are allowed to see. */
bool holder_find(const char *path, char *text, size_t size);
