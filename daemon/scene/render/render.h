/* Composition: (screen, time) to a canvas, and the time of its next change. */
#pragma once

#include "daemon/scene/scene.h"

/* Draws the shown screen as of scene->now. Returns when the picture may next change, or NEVER. */
int64_t render_scene(const struct scene *scene, struct canvas *canvas);

/* Whether the backlight is on, leaving aside any blinking. */
bool render_is_lit(const struct scene *scene);
