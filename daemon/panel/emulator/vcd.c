#include "daemon/panel/emulator/vcd.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "daemon/panel/profile/signals.h"

static const char *const pin_names[PIN_COUNT] = { "D0", "D1", "D2", "D3", "D4", "D5", "D6",
						  "D7", "RS", "RW", "E",  "E2", "BL" };

static void write_levels(const struct vcd *vcd, unsigned which)
{
	for (int pin = 0; pin < PIN_COUNT; pin++)
		if (which >> pin & 1)
			fprintf(vcd->file, "%u%c\n", vcd->pins >> pin & 1, 'a' + pin);
}

bool vcd_init(struct vcd *vcd, const char *path, struct error *error)
{
	*vcd = (struct vcd){ .file = fopen(path, "we") };
	if (!vcd->file)
		return fail(error, "cannot write %s: %s", path, strerror(errno));
	fputs("$timescale 1 ns $end\n$scope module lcd $end\n", vcd->file);
	for (int pin = 0; pin < PIN_COUNT; pin++)
		fprintf(vcd->file, "$var wire 1 %c %s $end\n", 'a' + pin, pin_names[pin]);
	fputs("$upscope $end\n$enddefinitions $end\n#0\n", vcd->file);
	write_levels(vcd, ~0U);
	return true;
}

static void advance(struct vcd *vcd, int64_t now)
{
	if (now > vcd->time)
		fprintf(vcd->file, "#%" PRId64 "\n", now);
	vcd->time = now;
}

void vcd_record(struct vcd *vcd, unsigned pins, int64_t now)
{
	unsigned changed = vcd->pins ^ pins;

	if (!vcd->file || !changed)
		return;
	advance(vcd, now);
	vcd->pins = pins;
	write_levels(vcd, changed);
}

bool vcd_flush(struct vcd *vcd, int64_t now, struct error *error)
{
	if (!vcd->file)
		return true;
	advance(vcd, now);
	if (fflush(vcd->file) == 0)
		return true;
	error_set(error, "the VCD file ends here: %s", strerror(errno));
	vcd_finish(vcd);
	return false;
}

void vcd_finish(struct vcd *vcd)
{
	if (vcd->file)
		fclose(vcd->file);
	vcd->file = NULL;
}
