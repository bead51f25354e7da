/* Keys as people name them: "escape" for Escape, and "Menu" for whichever key opens the menu. */
#pragma once

#include "daemon/config/settings.h"
#include "daemon/scene/scene.h"

/*
 * The name that the settings have for this key.
 * A name that a client has asked for stays as it is.
 */
const char *key_names_resolve(const struct settings *settings, const struct scene *scene,
			      const char *key);

/* Whether a press of that key can do anything. If not, the error says which names can. */
bool key_names_check(const struct settings *settings, const struct scene *scene, const char *key,
		     struct error *error);
