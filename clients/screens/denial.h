/* Knows the words in which programs say that they were denied something, and the usual cures. */
#pragma once

#include "common/error.h"

/* If the words tell of a denial, it adds the cure to the problem, and returns true. */
bool denial_add_cure(struct error *problem, const char *words);
