#include "tests/support/meter.h"

/* The hooks must not count their own loads, or they would call themselves. */
#ifdef __clang__
#define UNCOUNTED __attribute__((no_sanitize("coverage", "address", "undefined")))
#else
#define UNCOUNTED
#endif

static struct meter meter;
static bool is_paused;

#define LOAD_HOOK(size)                                                                            \
	void __sanitizer_cov_load##size(const void *address);                                      \
	UNCOUNTED void __sanitizer_cov_load##size(const void *address UNUSED)                      \
	{                                                                                          \
		meter.loads += !is_paused;                                                         \
	}

LOAD_HOOK(1)
LOAD_HOOK(2)
LOAD_HOOK(4)
LOAD_HOOK(8)
LOAD_HOOK(16)

void __sanitizer_malloc_hook(const void *memory, size_t size);

UNCOUNTED void __sanitizer_malloc_hook(const void *memory UNUSED, size_t size)
{
	if (!is_paused)
		meter.allocated += size;
}

UNCOUNTED struct meter meter_take(void)
{
	struct meter taken = meter;

	meter = (struct meter){ 0 };
	return taken;
}

void meter_pause(bool paused)
{
	is_paused = paused;
}
