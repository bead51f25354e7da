/*
 * replay 4|8: drives a 16x2 module with the pin words on standard input, and prints its glass.
 * qemu's times mean nothing, so the words are spaced widely, and only their order is checked.
 */
#include <stdlib.h>

#include "tests/support/simulation.h"

int main(int argc, char **argv)
{
	struct simulation *simulation = simulation_create("");
	struct module *module = simulation->module;
	char line[16];

	module_init(module, &simulation->profile, simulation->profile.timing.nominal_khz,
		    argc > 1 && *argv[1] == '8');
	for (int64_t now = SECOND; fgets(line, sizeof line, stdin); now += 5 * MILLISECOND)
		module_drive(module, (unsigned)strtoul(line, NULL, 10), now);
	printf("%s|%u violations\n", simulation_picture(simulation), module_violations(module));
	simulation_destroy(simulation);
	return EXIT_SUCCESS;
}
