#include "daemon/backend/backend.h"

#define NAME(name) #name,
const char *const backend_names[BACKEND_COUNT + 1] = { BACKENDS(NAME) };

#define ADDRESS(name) &name##_backend,
const struct backend *const backends[BACKEND_COUNT] = { BACKENDS(ADDRESS) };
