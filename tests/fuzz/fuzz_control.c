/* The control socket. */
#include "tests/fuzz/script.h"
#include "tests/support/simulation.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
	script_play(CONTROL_SESSION, bytes, count);
	return 0;
}
