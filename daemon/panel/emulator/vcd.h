/* Writes pin changes as a Value Change Dump (IEEE 1364), which sigrok and GTKWave open. */
#pragma once

#include <stdio.h>

#include "common/error.h"

struct vcd {
	FILE *file; /* while NULL, the other calls do nothing */
	unsigned pins;
	int64_t time;
};

bool vcd_init(struct vcd *vcd, const char *path, struct error *error);
void vcd_record(struct vcd *vcd, unsigned pins, int64_t now);

/* Makes the file whole up to now. After a failure nothing more is recorded. */
bool vcd_flush(struct vcd *vcd, int64_t now, struct error *error);

void vcd_finish(struct vcd *vcd);
