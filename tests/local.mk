# docs/testing.md says what each of these is for.

unit_tests = tests/unit/test_alphabet \
	tests/unit/test_arbiter tests/unit/test_commands tests/unit/test_config \
	tests/unit/test_controller tests/unit/test_devices tests/unit/test_glyphs tests/unit/test_limits \
	tests/unit/test_menu tests/unit/test_message_file tests/unit/test_messages \
	tests/unit/test_module \
	tests/unit/test_panel tests/unit/test_peer \
	tests/unit/test_planner tests/unit/test_programs tests/unit/test_protocol tests/unit/test_render \
	tests/unit/test_repair tests/unit/test_rotation tests/unit/test_run \
	tests/unit/test_screens_file \
	tests/unit/test_screens_rows tests/unit/test_screens_schedule tests/unit/test_screens_values \
	tests/unit/test_serial_origin \
	tests/unit/test_text
fuzzers = tests/fuzz/fuzz_commands tests/fuzz/fuzz_config tests/fuzz/fuzz_control \
	tests/fuzz/fuzz_device tests/fuzz/fuzz_run tests/fuzz/fuzz_screens
kernel_helpers = tests/kernel/keypad tests/kernel/lcd2usb tests/kernel/replay
tap = tests/rig/bridge.so tests/rig/pintap.so
stepper = tests/rig/stepper

# Each is built from the one file of its name, and only for the target that runs it.
EXTRA_PROGRAMS = $(unit_tests) $(fuzzers) $(kernel_helpers) $(stepper)
EXTRA_LIBRARIES = tests/libsupport.a
tests_libsupport_a_SOURCES = \
	tests/fuzz/script.c tests/fuzz/script.h \
	tests/support/meter.c tests/support/meter.h \
	tests/support/mirrored.c tests/support/mirrored.h \
	tests/support/random.h \
	tests/support/simulation.c tests/support/simulation.h \
	tests/unit/expect.c tests/unit/expect.h \
	tests/unit/screens_file.c tests/unit/screens_file.h
CLEANFILES += $(EXTRA_PROGRAMS) $(EXTRA_LIBRARIES) $(tap)

$(EXTRA_PROGRAMS): tests/libsupport.a clients/libclients.a
$(EXTRA_PROGRAMS): private LDADD := tests/libsupport.a clients/libclients.a $(LDADD) \
	$(JSON_LIBS) $(CMOCKA_LIBS)
$(fuzzers): private AM_LDFLAGS += -fsanitize=fuzzer
$(stepper): private AM_LDFLAGS += \
	-Wl,--wrap=clock_now,--wrap=clock_wait_until,--wrap=ppoll,--wrap=serial_node_open

# They are loaded into LCDd too, so they must not take this build's sanitizers.
tests/rig/%.so: tests/rig/%.c tests/rig/open_names.h
	$(AM_V_CCLD)$(MKDIR_P) $(@D) && \
		$(CC) -std=c11 -O2 -U_FORTIFY_SOURCE -D_GNU_SOURCE $(WARNINGS) -shared -fPIC -o $@ $<

python = LCDMUX_BUILD='$(abs_builddir)' PYTHONPATH='$(abs_srcdir)/tests' \
	PYTHONDONTWRITEBYTECODE=1 $(PYTHON)
pytest = $(python) -m pytest -q -rs -p no:cacheprovider $(PYTEST_FLAGS)

check-local:
	$(MAKE) $(AM_MAKEFLAGS) check-unit
	$(MAKE) $(AM_MAKEFLAGS) check-system

if HAVE_CMOCKA
# With more jobs the tests end sooner, but their lines are mixed.
UNIT_JOBS = 1
# xargs would stop at a test that a signal has ended, so the shell makes that a plain failure.
check-unit: $(unit_tests)
	@printf './%s\n' $^ | xargs -n 1 -P $(UNIT_JOBS) \
		sh -c 'timeout --foreground 900 $(EMULATOR) "$$0" || exit 1'
else
check-unit:
	@echo "The unit tests need cmocka: install it, and run configure again." >&2; exit 1
endif

# These tests mostly wait for slow lines, so several run at once where pytest can do that.
check-system: all $(tap)
	$(MAKE) $(AM_MAKEFLAGS) $(stepper)
	$(pytest) $$($(PYTHON) -c 'import xdist; print("-n 6")' 2>/dev/null) $(srcdir)/tests/system

# "all" is a make of its own, so it must not build the libraries while the helpers do.
check-kernel: all $(tap)
	$(MAKE) $(AM_MAKEFLAGS) $(kernel_helpers)
	$(pytest) $$($(PYTHON) -c 'import xdist; print("-n 2 --dist loadgroup")' 2>/dev/null) \
		$(srcdir)/tests/kernel

FUZZ_FLAGS = -seed=1 -runs=10000
fuzz: $(fuzzers:tests/fuzz/fuzz_%=fuzz-%)
fuzz-%: tests/fuzz/fuzz_%
	$(MKDIR_P) tests/fuzz/corpus/$*
	./$< $(FUZZ_FLAGS) -timeout=60 -verbosity=0 -print_funcs=0 -print_final_stats=1 \
		-dict=$(srcdir)/tests/fuzz/words.dict tests/fuzz/corpus/$* $(srcdir)/tests/fuzz/seeds/$*

bench: all $(tap)
	$(python) $(srcdir)/tests/bench/bench.py $(MEASURE)

SOAK_SECONDS = 600
soak: all $(tap)
	$(python) $(srcdir)/tests/bench/soak.py $(SOAK_SECONDS)

clean-local:
	rm -rf tests/fuzz/corpus

EXTRA_DIST += tests/bench tests/fuzz/seeds tests/fuzz/words.dict tests/kernel \
	tests/pytest.ini tests/rig tests/system tests/unpack-lcd4linux tests/unpack-packages

# Those folders are taken whole, with whatever has been built in them.
dist-hook:
	chmod -R u+w $(distdir)/tests
	cd $(distdir) && rm -rf $(kernel_helpers) $(tap) $(stepper) \
		tests/kernel/*.o tests/rig/*.o tests/kernel/.d* tests/rig/.d*

.PHONY: check-unit check-system check-kernel fuzz bench soak
