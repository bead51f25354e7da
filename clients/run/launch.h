/* What is worked out from the command before it starts. words is NULL-terminated. */
#pragma once

/* As a shell has them. */
enum { EXIT_CANNOT_RUN = 126, EXIT_NOT_FOUND = 127 };

/* The script's name if the command is an interpreter, and otherwise the command's. */
const char *launch_name(char *const *words);

/* Ends the program if the library could not be loaded into the command. */
void launch_check(char *const *words);

/* Puts the library at the front of LD_PRELOAD, or ends the program. */
void launch_preload(void);
