/* Both configuration formats. What loads must print as a file that loads to the same settings. */
#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"
#include "tests/fuzz/script.h"
#include "tests/support/simulation.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
	static struct settings first, second;
	struct profile profile;
	struct error error;
	char *printed = NULL;
	size_t size = 0;

	log_configure(LEVEL_FATAL, false, false);
	if (!simulation_load((const char *)bytes, count, &first, &profile, &error))
		return 0;
	FILE *stream = open_memstream(&printed, &size);
	settings_write(&first, stream);
	fclose(stream);
	error_set(&error, "the settings differ");
	bool loads_again = simulation_load(printed, size, &second, &profile, &error);
	/* The printed file gives every setting, and the first need not. */
	memcpy(first.is_given, second.is_given, sizeof first.is_given);
	if (!loads_again ||
	    memcmp((const char *)&first, (const char *)&second, sizeof first) != 0) {
		fprintf(stderr, "%s\n%s", error.text, printed);
		abort();
	}
	free(printed);
	return 0;
}
