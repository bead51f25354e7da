/* The tools for turning an LCDd.conf into our settings. */
#pragma once

#include "daemon/config/document.h"
#include "daemon/config/settings.h"

/* After the first error the rest is only gone through. */
struct translation {
	struct document *document;
	struct settings *settings;
	const char *section; /* that keys are taken from */
	bool failed;
	struct error error;
};

/* The entry that counts, which is the first, or NULL. All of that key are ticked off. */
struct entry *translation_take(struct translation *translation, const char *key);

/* The next entry of a key that is a list. */
struct entry *translation_next(const struct translation *translation, const struct entry *after,
			       const char *key);

/* For a value that LCDd would pass over, these warn and give the fallback. */
bool translation_truth(struct translation *translation, const char *key, bool fallback);
int translation_number(struct translation *translation, const char *key, int low, int high,
		       int fallback);

/* entry is where the value came from, or NULL. A value that we refuse is an error. */
void translation_set(struct translation *translation, const struct entry *entry, const char *name,
		     const char *format, ...) PRINTF(4);

/* The same, but a value that we refuse is a warning. */
void translation_try(struct translation *translation, const struct entry *entry, const char *name,
		     const char *value);

void translation_fail(struct translation *translation, const struct entry *entry,
		      const char *format, ...) PRINTF(3);

/*
 * Reports each key of the section that was not taken. One that matches a pattern among the known
 * is a harmless leftover; any other gets a warning.
 */
void translation_end_section(struct translation *translation, const char *const *known);
