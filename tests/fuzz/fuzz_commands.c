/* The LCDproc port, through composition and the planner to the emulated glass. */
#include "tests/fuzz/script.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
	script_play(0, bytes, count);
	return 0;
}
