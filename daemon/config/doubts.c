#include "daemon/config/doubts.h"

#include <strings.h>

#include "common/printable.h"
#include "common/words.h"
#include "daemon/backend/backend.h"
#include "daemon/backend/i2c/i2c.h"

/* i2cdetect prints addresses in hexadecimal, without 0x. */
static bool doubts_address(const char *value, struct error *doubt)
{
	int64_t decimal, hexadecimal;

	if (strlen(value) != 2 || !words_number(value, 10, 10, 77, &decimal) ||
	    !words_number(value, 16, 0, 0x77, &hexadecimal))
		return false;
	if (decimal == BACKPACK_ADDRESS_USUAL || (backpack_address_is_possible((int)decimal) &&
						  !backpack_address_is_possible((int)hexadecimal)))
		return false;
	error_set(doubt, "%s is decimal, and means 0x%02x; if i2cdetect printed it, write 0x%s",
		  value, (unsigned)decimal, value);
	return true;
}

static bool doubts_row(const char *value, const char *other_cure, struct error *doubt)
{
	if (printable_is_utf8(value, strlen(value)))
		return false;
	error_set(doubt, "it is not UTF-8, and is taken as ISO-8859-1; save the file as UTF-8%s",
		  other_cure);
	return true;
}

static bool doubts(const struct settings *settings, const char *name, const char *value,
		   struct error *doubt)
{
	static const char *const addresses[] = { "i2c.address", "piplate.address", NULL };
	static const char *const rows[] = { "screens.hello", "screens.goodbye", NULL };
	static const char *const lcdd_rows[] = { "server.Hello", "server.GoodBye", NULL };
	bool is_on_i2c = settings->panel.backend == BACKEND_i2c ||
			 settings->panel.backend == BACKEND_piplate;

	/* The last is in an LCDd.conf. */
	if (words_find(addresses, name) >= 0 ||
	    (is_on_i2c && strcasecmp(name, "hd44780.Port") == 0))
		return doubts_address(value, doubt);
	if (words_find(rows, name) >= 0 && !settings_is_given(settings, "screens.encoding"))
		return doubts_row(value, ", or set screens.encoding", doubt);
	/* There, Latin-1 is what the shipped CharMap gives, and so no choice of the user's. */
	if (words_find(lcdd_rows, name) >= 0 && settings->screens.encoding == ENCODING_LATIN1)
		return doubts_row(value, "", doubt);
	return false;
}

void doubts_warn(const struct document *document, const struct sources *sources,
		 const struct settings *settings)
{
	struct error doubt;

	for (int i = 0; i < document->count; i++) {
		const struct entry *entry = &document->entries[i];
		char name[sizeof entry->section + sizeof entry->key];

		snprintf(name, sizeof name, "%s.%s", entry->section, entry->key);
		if (doubts(settings, name, entry->value, &doubt))
			warnings_add_at(document, entry, "%s", doubt.text);
	}
	for (int i = 0; i < sources->override_count; i++) {
		const struct override *override = &sources->overrides[i];

		if (doubts(settings, override->name, override->value, &doubt))
			warnings_add(document->warnings, LEVEL_WARNING,
				     "on the command line: %s: %s", override->name, doubt.text);
	}
}
