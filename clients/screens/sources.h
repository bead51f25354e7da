/* Carries out the schedule: it runs the commands and reads the files of one screens file. */
#pragma once

#include "clients/lib/loop.h"
#include "clients/screens/child.h"
#include "clients/screens/job.h"
#include "clients/screens/schedule.h"

/* The commands and the threads. They outlast a reload of the file. */
struct workers {
	struct loop *loop;
	struct children children;
	struct jobs jobs;
};

/* The first ends the program if it fails. */
void workers_init(struct workers *workers, struct loop *loop);
void workers_finish(struct workers *workers);

struct sources {
	struct workers *workers;
	struct values values;
	struct schedule schedule;
	struct source_run *runs; /* one for each value */
};

/* It must stay at its address. */
void sources_init(struct sources *sources, struct workers *workers, const struct config *config);
void sources_finish(struct sources *sources);
