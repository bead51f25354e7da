#include "daemon/detect/detect.h"

#include <stdio.h>
#include <string.h>

#include "common/words.h"
#include "daemon/backend/backend.h"
#include "daemon/detect/built_in.h"
#include "daemon/detect/dialogue.h"
#include "daemon/detect/questions.h"
#include "daemon/detect/running.h"
#include "daemon/detect/saving.h"
#include "daemon/detect/usb_list.h"

static bool explain_nothing_found(const struct scan *scan, struct error *error)
{
	if (!scan->buses && *scan->obstacle.text)
		return fail(error, "%s", scan->obstacle.text);
	if (!scan->buses)
		return fail(error, "I2C is not enabled, and no USB display is known by its id. On "
				   "a Raspberry Pi, run \"sudo raspi-config nonint do_i2c 0\"; "
				   "elsewhere, \"sudo modprobe i2c-dev\"");
	if (*scan->obstacle.text)
		return fail(error, "no backpack was found; %s", scan->obstacle.text);
	return fail(error, "nothing on the bus answers at 0x20 to 0x27 or 0x38 to 0x3f; check the "
			   "backpack's power and ground, and that SDA and SCL are not swapped");
}

static void keep_only_address(struct scan *scan, int address)
{
	int kept = 0;

	for (int i = 0; i < scan->count; i++)
		if (scan->candidates[i].address == address)
			scan->candidates[kept++] = scan->candidates[i];
	scan->count = kept;
}

static const struct candidate *explain_choice(const struct scan *scan, struct error *error)
{
	error_set(
		error,
		"several chips could be the backpack, and none was written to; choose one, as in: "
		"lcdmuxd --detect -o i2c.device=%s -o i2c.address=0x%02x",
		scan->candidates[0].device, (unsigned)scan->candidates[0].address);
	for (int i = 0; i < scan->count; i++) {
		if (!scan->candidates[i].may_be_built_in)
			continue;
		words_append(
			error->text, sizeof error->text,
			". For a module with I2C built in, also give -o panel.backend=i2c and -o "
			"panel.controller=aip31068, st7032 or us2066");
		break;
	}
	return NULL;
}

static const struct candidate *ask_which(const struct scan *scan, struct error *error)
{
	char answer[16];
	int64_t number;

	if (!dialogue_is_possible())
		return explain_choice(scan, error);
	dialogue_say("Several chips could be the backpack. Most are at 0x27 or 0x3f.");
	for (int i = 0; i < scan->count; i++)
		dialogue_say("  %d  0x%02x on %s", i + 1, (unsigned)scan->candidates[i].address,
			     scan->candidates[i].device);
	dialogue_ask("Which one is it?", "none", answer, sizeof answer);
	if (!words_number(answer, 10, 1, scan->count, &number))
		return fail_null(error, "no chip was chosen, and none was written to");
	return &scan->candidates[number - 1];
}

static const struct candidate *choose(struct scan *scan, int address, struct error *error)
{
	if (address != ANY_ADDRESS) {
		int other = scan->candidates[0].address;

		keep_only_address(scan, address);
		if (!scan->count)
			return fail_null(error,
					 "nothing answers at 0x%02x, which i2c.address names; try "
					 "-o i2c.address=0x%02x",
					 (unsigned)address, (unsigned)other);
	}
	return scan->count == 1 ? &scan->candidates[0] : ask_which(scan, error);
}

static bool may_write(const struct candidate *candidate, struct error *error)
{
	char question[64];

	if (!dialogue_is_possible())
		return true;
	dialogue_say("To find the wiring, that chip has to be written to. Relay boards and sensors "
		     "use these\n"
		     "addresses too, and a write would switch the relays.");
	snprintf(question, sizeof question, "Is 0x%02x the panel's backpack?",
		 (unsigned)candidate->address);
	if (!dialogue_ask_yes(question, false))
		return fail(error, "nothing was written to the chip");
	return true;
}

/* Keeps what the user has said of the module, as that cannot be read. */
static void begin_finding(struct finding *finding, const struct settings *settings)
{
	struct profile profile;
	struct error ignored;

	*finding = (struct finding){ .panel = settings->profile };
	finding->i2c = *(const struct i2c_options *)settings_options_of(settings, BACKEND_i2c);
	profile_init(&profile, &settings->profile, &ignored);
	snprintf(finding->panel.size, sizeof finding->panel.size, "%dx%d", profile.width,
		 profile.height);
	finding->panel.model = 0;
	if (chip_has_i2c(finding->panel.controller))
		finding->panel.controller = CHIP_HD44780;
}

static bool detect_backpack(const struct settings *settings, const struct candidate *candidate,
			    struct proposal *proposal, struct error *error)
{
	struct finding finding;

	if (!running_check_bus_is_free(candidate->device, settings->server.control_socket, error))
		return false;
	if (!may_write(candidate, error))
		return false;
	begin_finding(&finding, settings);
	if (!backpack_identify(&finding, candidate, error))
		return false;
	if (!backpack_show(&finding, PICTURE_RULER, error))
		return false;
	dialogue_say("A ruler for %s is on the panel.", finding.panel.size);
	if (dialogue_is_possible() && !questions_ask(&finding, error))
		return false;
	backpack_write_settings(&finding, proposal->text, sizeof proposal->text);
	proposal_decide(proposal, "i2c.expander");
	proposal_decide(proposal, "i2c.backlight");
	if (finding.is_confirmed)
		proposal_decide(proposal, "panel.layout");
	return true;
}

/* At those addresses, a chip is taken for a backpack only if the user has said that it is one. */
static bool is_built_in(const struct candidate *candidate, const struct settings *settings,
			int named_address)
{
	if (!candidate->may_be_built_in)
		return false;
	return candidate->light_address || chip_has_i2c(settings->profile.controller) ||
	       named_address == ANY_ADDRESS;
}

static bool has_address(const struct scan *scan, int address)
{
	for (int i = 0; i < scan->count; i++)
		if (scan->candidates[i].address == address)
			return true;
	return false;
}

/*
 * A flag narrows the search. The file only says where to look first, as it may be what is wrong.
 * Returns the address that still counts as named.
 */
static int look_for_chips(struct scan *scan, const struct settings *settings,
			  const struct sources *sources)
{
	const struct i2c_options *i2c = settings_options_of(settings, BACKEND_i2c);
	const char *device = settings_is_given(settings, "i2c.device") ? i2c->device : NULL;
	int address = settings_is_given(settings, "i2c.address") ? i2c->address : ANY_ADDRESS;

	scan_buses(scan, device, address);
	if (!scan->count && device && !load_is_overridden(sources, "i2c.device")) {
		struct scan everywhere;

		dialogue_say("Nothing answers on the file's bus, %s; trying the others.", device);
		scan_buses(&everywhere, NULL, address);
		if (everywhere.count)
			*scan = everywhere;
	}
	if (!scan->count || address == ANY_ADDRESS || has_address(scan, address) ||
	    load_is_overridden(sources, "i2c.address"))
		return address;
	dialogue_say("The file names 0x%02x, where nothing answers.", (unsigned)address);
	return ANY_ADDRESS;
}

static bool find_settings(const struct settings *settings, const struct sources *sources,
			  struct proposal *proposal, struct error *error)
{
	int usb_displays =
		usb_list_displays(&settings->profile, proposal->text, sizeof proposal->text);
	struct scan scan;
	int address = look_for_chips(&scan, settings, sources);

	if (!scan.count && usb_displays > 1)
		dialogue_say("These are the settings for the first of them.");
	if (!scan.count && usb_displays)
		return true;
	if (!scan.count)
		return explain_nothing_found(&scan, error);

	const struct candidate *candidate = choose(&scan, address, error);
	if (!candidate)
		return false;
	if (!is_built_in(candidate, settings, address))
		return detect_backpack(settings, candidate, proposal, error);
	built_in_offer(candidate, &settings->profile, proposal->text, sizeof proposal->text);
	return true;
}

bool detect_run(const struct settings *settings, const struct sources *sources,
		const char *file_to_save, struct error *error)
{
	struct proposal proposal = { .text = "" };
	/* With "-c /dev/null", the user may want no more than to see the settings. */
	bool means_to_save = !sources->path || strcmp(sources->path, file_to_save) == 0;

	if (means_to_save && dialogue_is_possible() && !saving_is_possible(file_to_save, error))
		return false;
	if (!find_settings(settings, sources, &proposal, error) ||
	    !proposal_complete(&proposal, settings, error))
		return false;
	if (dialogue_is_possible())
		dialogue_say("%s", "");
	fputs(proposal.text, stdout);
	fflush(stdout);
	if (!dialogue_is_possible())
		return true;
	dialogue_say("%s", "");
	return saving_offer(file_to_save, &proposal, error);
}
