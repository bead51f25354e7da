/* LCDproc's LCDd.conf, translated into our settings. */
#pragma once

#include "daemon/backend/lcdd/translation.h"

bool lcdd_recognise(const struct document *document);

/*
 * Once the translation's first four members are set. drivers is what -d gave, NULL-terminated; if
 * there are any, they replace the file's.
 */
bool lcdd_translate(struct translation *translation, const char *const *drivers,
		    struct error *error);
