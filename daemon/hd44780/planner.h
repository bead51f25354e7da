/* Chooses the instructions that take a controller's image to one that shows a picture. */
#pragma once

#include "daemon/hd44780/plan.h"

/* Each of these appends to a plan, and does nothing else. */

/* The cheapest way found, with shifts, Clear and Home considered. */
void planner_cheapest(struct plan *plan, const struct picture *picture);

/* Writes all that the image does not know, visible cells first, and neither clears nor shifts. */
void planner_rewrite(struct plan *plan, const struct picture *picture);

/* For memory that is right already: only goes to its shift, and sets cursor and display control. */
void planner_restore_view(struct plan *plan, const struct picture *picture, int shift);
