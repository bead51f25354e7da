/* Which client gets which key. */
#pragma once

#include "daemon/scene/client.h"

enum { KEY_NAME_MAX = 32 }; /* with its NUL, for the daemon's own keys */

/* An exclusive key conflicts with any other claim to it. Sharing a key twice is no error. */
bool keys_claim(struct client *client, const char *key, bool exclusive, struct error *error);
void keys_release(struct client *client, const char *key);
void keys_release_all(struct client *client);

bool keys_claim_for_screen(struct screen *screen, const char *key, struct error *error);
bool keys_release_for_screen(struct screen *screen, const char *key, struct error *error);

void keys_release_all_for_screen(struct screen *screen);

/* These send the key to the shown screen, or to a client, and say whether one took it. */
bool keys_offer_to_screen(const struct scene *scene, const char *key);
bool keys_offer_to_clients(const struct scene *scene, const char *key);
