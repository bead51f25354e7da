/* The quotes around a key's text, or around the constant of a condition. */
#pragma once

enum quoted { QUOTED_TEXT, QUOTED_CONSTANT };

/* In place. Returns text itself if it has none. */
char *quotes_remove(char *text, enum quoted what);
