/*
 * Chooses the instructions that take a controller's image to one that shows a picture.
 *
 * The planner keeps no state, and sends nothing. The driver owns the image, which is what we
 * believe the controller holds. A plan begins as a copy of that image, and follows each instruction
 * that is added to it. The driver sends the plan, and takes the plan's image as the new one.
 *
 * Glyphs are loaded first. Then each display shift is tried by each route: directly, or after Clear
 * or Home. A shift decides which addresses are visible, and so the target: the bytes that those
 * addresses must hold. The route whose writes and shifts cost least on this link wins.
 */
#pragma once

#include "daemon/panel/hd44780/plan.h"

/* Each of these appends to a plan, and does nothing else. */

/* The cheapest way found, with shifts, Clear and Home considered. */
void planner_cheapest(struct plan *plan, const struct picture *picture);

/* Sets the address at which the next frame most likely begins: the first that this one changed. */
void planner_anticipate(struct plan *plan, const struct picture *picture);

/* Writes all that the image does not know, visible cells first, and neither clears nor shifts. */
void planner_rewrite(struct plan *plan, const struct picture *picture);

/* For memory that is right already: only goes to its shift, and sets cursor and display control. */
void planner_restore_view(struct plan *plan, const struct picture *picture, int shift);
