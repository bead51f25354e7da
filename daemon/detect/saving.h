/* Saves a configuration file, and keeps the one that was there. */
#pragma once

#include "common/error.h"

bool saving_write(const char *path, const char *text, struct error *error);
