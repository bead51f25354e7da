#include "daemon/backend/backend.h"

#define NAME(name) #name,
const char *const backend_names[BACKEND_COUNT + 1] = { BACKENDS(NAME) };

#define ADDRESS(name) &name##_backend,
const struct backend *const backends[BACKEND_COUNT] = { BACKENDS(ADDRESS) };

bool backend_check_one_controller(const struct profile *profile, const char *name,
				  struct error *error)
{
	if (profile->controllers > 1)
		return fail(error,
			    "panel.size: %s drives one controller, which holds 80 characters",
			    name);
	return true;
}
