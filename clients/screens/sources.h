/* Carries out the schedule: it runs the commands and reads the files of one screens file. */
#pragma once

#include "clients/screens/loop.h"
#include "clients/screens/schedule.h"

struct sources {
	struct loop *loop;
	struct values values;
	struct schedule schedule;
	struct source_run *runs; /* one for each value */
};

/* It must stay at its address. */
void sources_init(struct sources *sources, struct loop *loop, const struct config *config);
void sources_finish(struct sources *sources);
