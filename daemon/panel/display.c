#include "daemon/panel/display.h"

void display_close(struct display *display)
{
	if (display)
		display->ops->close(display);
}
