#include "daemon/config/reload.h"

#include "daemon/base/networks.h"

/* An empty list allows everyone. */
static bool allows_more(const char *new_list, const char *old_list)
{
	return *old_list && (!*new_list || !networks_cover(old_list, new_list));
}

/* A guard was written for its own file's sockets. While the old ones stay, it may only tighten. */
static void hold_back_guards(const struct settings *running, struct settings *wanted)
{
	if (strcmp(running->server.listen, wanted->server.listen) != 0 &&
	    allows_more(wanted->server.allow, running->server.allow)) {
		log_unlimited(LEVEL_WARNING, "server.allow stays as it was until a restart, as "
					     "server.listen has changed too");
		memcpy(wanted->server.allow, running->server.allow, sizeof wanted->server.allow);
	}

	bool new_file_allows_keys =
		wanted->web.port && settings_allow_web_keys(wanted, wanted->web.keys);
	bool keys_would_open = !settings_allow_web_keys(running, running->web.keys) &&
			       settings_allow_web_keys(running, wanted->web.keys);
	if (running->web.port && keys_would_open && !new_file_allows_keys) {
		log_unlimited(LEVEL_WARNING, "web.keys stays as it was until a restart, as "
					     "web.port or panel.backend has changed too");
		wanted->web.keys = running->web.keys;
	}
}

void reload_settings(struct settings *running, struct settings *wanted)
{
	hold_back_guards(running, wanted);
	for (struct settings_cursor at = { 0 }; settings_next(&at);) {
		size_t offset = at.offset + at.setting->offset;
		char *old_value = (char *)running + offset;
		const char *new_value = (const char *)wanted + offset;
		char notice[160];

		if (memcmp(old_value, new_value, at.setting->size) == 0)
			continue;
		if (at.setting->reloadable) {
			memcpy(old_value, new_value, at.setting->size);
			continue;
		}
		snprintf(notice, sizeof notice, "%s.%s has changed, which needs a restart",
			 at.section, at.setting->key);
		log_unlimited(LEVEL_WARNING, notice);
	}
}
