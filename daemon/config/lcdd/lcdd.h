/* LCDproc's LCDd.conf, translated into our settings. */
#pragma once

#include "daemon/ini/translation.h"

bool lcdd_recognise(const struct document *document);

/* drivers is what -d gave, NULL-terminated; if any, they replace the file's. */
bool lcdd_translate(struct document *document, const char *const *drivers,
		    struct settings *settings, struct error *error);
