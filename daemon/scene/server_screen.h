/* The daemon's own screen: hello, then the counts of clients and screens, and at last goodbye. */
#pragma once

#include "daemon/scene/scene.h"

/* Brings its widgets up to date, if it shows. */
void server_screen_refresh(struct scene *scene);

/* Fills it with the goodbye, and puts it above every other screen. */
void server_screen_say_goodbye(struct scene *scene, bool is_lit);
