#include "clients/screens/denial.h"

#include <stdlib.h>
#include <string.h>

#include "common/words.h"

/* Each cure has the user's name between its two halves. The first that fits counts. */
static const struct {
	const char *signs[7];
	const char *context; /* must be there too */
	const char *before, *after;
} cures[] = {
	{ { "password is required", "terminal is required", "sudoers", "not allowed to execute" },
	  "",
	  "give ",
	  " a NOPASSWD rule for this command in /etc/sudoers.d" },
	{ { "permission denied" },
	  "docker",
	  "run \"sudo adduser ",
	  " docker\", and restart the service" },
	{ { "/dev/vcio", "VCHI" }, "", "run \"sudo adduser ", " video\", and restart the service" },
	{ { "insufficient permissions" },
	  "journal",
	  "run \"sudo adduser ",
	  " systemd-journal\", and restart the service" },
	{ { "authentication required", "Access denied" },
	  "Failed to",
	  "allow it to ",
	  " with a rule for polkit or sudo" },
	{ { "/home/", "/root/" },
	  "permission denied",
	  "move the file out of the home folder, to a place where ",
	  " may use it, such as /usr/local/bin" },
	{ { "permission denied", "operation not permitted", "be root", "as root", "you root",
	    "root privileges" },
	  "",
	  "add ",
	  " to the group of the file or device, or use sudo with a NOPASSWD rule" },
};

bool denial_add_cure(struct error *problem, const char *words)
{
	const char *user = getenv("USER");

	for (int i = 0; i < COUNT(cures); i++) {
		for (const char *const *sign = cures[i].signs; *sign; sign++) {
			if (!strcasestr(words, *sign) || !strcasestr(words, cures[i].context))
				continue;
			words_append(problem->text, sizeof problem->text,
				     " (the usual cure: %s%.32s%s)", cures[i].before,
				     user ? user : "USER", cures[i].after);
			return true;
		}
	}
	return false;
}
