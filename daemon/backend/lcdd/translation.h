/* The tools for turning an LCDd.conf into our settings. */
#pragma once

#include "daemon/base/warnings.h"
#include "daemon/panel/profile/profile.h"

enum { TRANSLATED_SECTIONS_MAX = 4 };

/* After the first error the rest is only gone through. */
struct translation {
	struct document *document;
	/* Sets the setting of that name, as in "panel.size". */
	bool (*set)(void *settings, const char *name, const char *value, struct error *error);
	void *settings;
	const struct profile_options *profile; /* as set so far */
	const char *section;		       /* that keys are taken from */
	const char *pin_prefix; /* of the keys that name this connection's pins, or NULL */
	int ended_count;
	struct ended_section {
		const char *name;
		const char *const *known;
	} ended[TRANSLATED_SECTIONS_MAX];
	bool failed;
	struct error error;
};

/* The entry that counts, which is the first, or NULL. All of that key are ticked off. */
struct entry *translation_take(struct translation *translation, const char *key);

/* The next entry of a key that is a list. */
struct entry *translation_next(const struct translation *translation, const struct entry *after,
			       const char *key);

/* The first entry of a key, which is not ticked off. */
const struct entry *translation_peek(const struct translation *translation, const char *key);

/* These warn of a bad value. A number out of range gives the nearest, and rubbish the fallback. */
bool translation_bool(struct translation *translation, const char *key, bool fallback);
int translation_number(struct translation *translation, const char *key, int low, int high,
		       int fallback);

/* entry is where the value came from, or NULL. A value that we refuse is an error. */
void translation_set(struct translation *translation, const struct entry *entry, const char *name,
		     const char *format, ...) PRINTF(4);

/* The same, but a value that we refuse is a warning. */
void translation_try(struct translation *translation, const struct entry *entry, const char *name,
		     const char *value);

/* For a key whose value means the same to us. fallback is LCDd's default, or NULL for ours. */
void translation_copy(struct translation *translation, const char *key, const char *name,
		      const char *fallback);
void translation_copy_list(struct translation *translation, const char *key, const char *name);

/* Warns that a key is there and has this truth value, which asks for something that we lack. */
void translation_warn_if(struct translation *translation, const char *key, bool value,
			 const char *why);

void translation_fail(struct translation *translation, const struct entry *entry,
		      const char *format, ...) PRINTF(3);

/* known has a pattern for each key that LCDd reads there. It must outlast the translation. */
void translation_end_section(struct translation *translation, const char *const *known);
