/* Plays a fuzzer's input to a simulation, and aborts where a promise is broken. */
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count);

/*
 * The first byte chooses the panel. The rest is what the peer sends, but for lines that begin with
 * "!": "!0" to "!2" change the peer, "!x" hangs up, "!tN" waits, and "!kN" presses a key.
 *
 * Two more let a short input build a large scene. "!r LINES" sends up to a thousand times what
 * follows, with "#" as a counter and "|" as the end of a line. In any line, a "*" and what follows
 * it stand for that text repeated up to nearly the longest line. With LCDMUX_FUZZ=small in the
 * environment, nothing is repeated.
 */
void script_play(int first_peer, const uint8_t *bytes, size_t count);

#define PROMISE(holds) ((holds) ? (void)0 : (fputs("broken: " #holds "\n", stderr), abort()))
