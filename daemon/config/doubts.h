/* Values that are valid, and keep their meaning, but are probably not what the user meant. */
#pragma once

#include "common/ini/document.h"
#include "daemon/config/load.h"

/* Once all the settings are applied. It adds to the document's warnings. */
void doubts_warn(const struct document *document, const struct sources *sources,
		 const struct settings *settings);
