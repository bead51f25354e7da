/* Asks a person what cannot be read: the light, the contrast, the size and the ROM. */
#pragma once

#include "daemon/detect/backpack.h"

/* With the ruler on the glass. Fails if the panel cannot be made to show it. */
bool questions_ask(struct finding *finding, struct error *error);
