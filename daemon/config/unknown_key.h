/* Says what was probably meant by a key or a section that does not exist. */
#pragma once

#include "common/error.h"

void unknown_key_explain(const char *section, const char *key, struct error *error);
