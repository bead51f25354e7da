/* What the keys that nobody takes do: the [keys] section. */
#pragma once

#include "daemon/scene/keys.h"

struct server_keys {
	char toggle_rotation[KEY_NAME_MAX];
	char previous_screen[KEY_NAME_MAX], next_screen[KEY_NAME_MAX];
	char scroll_up[KEY_NAME_MAX], scroll_down[KEY_NAME_MAX];
};

extern const struct setting server_key_settings[];

void server_keys_press(struct scene *scene, const struct server_keys *keys, const char *key);
