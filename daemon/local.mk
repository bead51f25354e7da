sbin_PROGRAMS = daemon/lcdmuxd
daemon_lcdmuxd_SOURCES = daemon/main.c

# What the daemon links, and so does each test program.
LDADD = daemon/libdaemon.a protocol/libprotocol.a common/libcommon.a \
	$(EVENT_LIBS) $(INIH_LIBS) $(UTF8PROC_LIBS) $(SYSTEMD_LIBS)

noinst_LIBRARIES += daemon/libdaemon.a
daemon_libdaemon_a_SOURCES = \
	daemon/backend/backend.c daemon/backend/backend.h \
	daemon/backend/cfontz.c \
	daemon/backend/cfontzpacket/cfontzpacket.c \
	daemon/backend/cfontzpacket/exchange.c daemon/backend/cfontzpacket/exchange.h \
	daemon/backend/emulator.c daemon/backend/emulator.h \
	daemon/backend/gpio/gpio.c \
	daemon/backend/gpio/lcdd.c daemon/backend/gpio/lcdd.h \
	daemon/backend/i2c/backpack.c \
	daemon/backend/i2c/controller.c \
	daemon/backend/i2c/i2c.c daemon/backend/i2c/i2c.h \
	daemon/backend/i2c/lcdd.c daemon/backend/i2c/lcdd.h \
	daemon/backend/i2c/light.c daemon/backend/i2c/light.h \
	daemon/backend/i2c/pinmap.c daemon/backend/i2c/pinmap.h \
	daemon/backend/i2c/stream.c daemon/backend/i2c/stream.h \
	daemon/backend/icp_a106.c daemon/backend/icp_a106.h \
	daemon/backend/lcd2usb.c \
	daemon/backend/lcdd/lcdd_keys.c daemon/backend/lcdd/lcdd_keys.h \
	daemon/backend/lcdd/leftovers.c daemon/backend/lcdd/leftovers.h \
	daemon/backend/lcdd/translation.c daemon/backend/lcdd/translation.h \
	daemon/backend/mtxorb/mtxorb.c daemon/backend/mtxorb/mtxorb.h \
	daemon/backend/mtxorb/sureelec.c \
	daemon/backend/parport/parport.c \
	daemon/backend/parport/wirings.c daemon/backend/parport/wirings.h \
	daemon/backend/pifacecad.c \
	daemon/backend/piplate.c \
	daemon/backend/serial/adapters.c daemon/backend/serial/adapters.h \
	daemon/backend/serial/serial.c \
	daemon/backend/serial_device.c daemon/backend/serial_device.h \
	daemon/backend/serial_display.c daemon/backend/serial_display.h \
	daemon/base/device.c daemon/base/device.h \
	daemon/base/endpoint.c daemon/base/endpoint.h \
	daemon/base/events.c daemon/base/events.h \
	daemon/base/holder.c daemon/base/holder.h \
	daemon/base/index.c daemon/base/index.h \
	daemon/base/log.c daemon/base/log.h \
	daemon/base/networks.c daemon/base/networks.h \
	daemon/base/setting.c daemon/base/setting.h \
	daemon/base/warnings.c daemon/base/warnings.h \
	daemon/bus/gpio_lines.c daemon/bus/gpio_lines.h \
	daemon/bus/i2c_bus.c daemon/bus/i2c_bus.h \
	daemon/bus/i2c_clock.c daemon/bus/i2c_clock.h \
	daemon/bus/serial_identity.c daemon/bus/serial_identity.h \
	daemon/bus/serial_input.c daemon/bus/serial_input.h \
	daemon/bus/serial_node.c daemon/bus/serial_node.h \
	daemon/bus/serial_origin.c daemon/bus/serial_origin.h \
	daemon/bus/serial_port.c daemon/bus/serial_port.h \
	daemon/bus/usb.c daemon/bus/usb.h \
	daemon/config/doubts.c daemon/config/doubts.h \
	daemon/config/lcdd/drivers.c daemon/config/lcdd/drivers.h \
	daemon/config/lcdd/hd44780.c daemon/config/lcdd/hd44780.h \
	daemon/config/lcdd/lcdd.c daemon/config/lcdd/lcdd.h \
	daemon/config/load.c daemon/config/load.h \
	daemon/config/reload.c daemon/config/reload.h \
	daemon/config/settings.c daemon/config/settings.h \
	daemon/config/unknown_key.c daemon/config/unknown_key.h \
	daemon/detect/backpack.c daemon/detect/backpack.h \
	daemon/detect/built_in.c daemon/detect/built_in.h \
	daemon/detect/detect.c daemon/detect/detect.h \
	daemon/detect/dialogue.c daemon/detect/dialogue.h \
	daemon/detect/editing.c daemon/detect/editing.h \
	daemon/detect/expander.c daemon/detect/expander.h \
	daemon/detect/proposal.c daemon/detect/proposal.h \
	daemon/detect/questions.c daemon/detect/questions.h \
	daemon/detect/running.c daemon/detect/running.h \
	daemon/detect/saving.c daemon/detect/saving.h \
	daemon/detect/scan.c daemon/detect/scan.h \
	daemon/detect/usb_list.c daemon/detect/usb_list.h \
	daemon/input/buttons.c daemon/input/buttons.h \
	daemon/input/evdev.c daemon/input/evdev.h \
	daemon/input/keyboard.c daemon/input/keyboard.h \
	daemon/input/panel_keys.c daemon/input/panel_keys.h \
	daemon/input/source.c daemon/input/source.h \
	daemon/panel/addressed/addressed.c daemon/panel/addressed/addressed.h \
	daemon/panel/display.h \
	daemon/panel/emulator/controller.c daemon/panel/emulator/controller.h \
	daemon/panel/emulator/module.c daemon/panel/emulator/module.h \
	daemon/panel/emulator/readout.c daemon/panel/emulator/readout.h \
	daemon/panel/emulator/vcd.c daemon/panel/emulator/vcd.h \
	daemon/panel/glass.c daemon/panel/glass.h \
	daemon/panel/glyphs.c daemon/panel/glyphs.h \
	daemon/panel/hd44780/address_map.c daemon/panel/hd44780/address_map.h \
	daemon/panel/hd44780/driver.c daemon/panel/hd44780/driver.h \
	daemon/panel/hd44780/image.c daemon/panel/hd44780/image.h \
	daemon/panel/hd44780/instruction.c daemon/panel/hd44780/instruction.h \
	daemon/panel/hd44780/link.c daemon/panel/hd44780/link.h \
	daemon/panel/hd44780/pin_port.c daemon/panel/hd44780/pin_port.h \
	daemon/panel/hd44780/pins.c daemon/panel/hd44780/pins.h \
	daemon/panel/hd44780/plan.c daemon/panel/hd44780/plan.h \
	daemon/panel/hd44780/planner.c daemon/panel/hd44780/planner.h \
	daemon/panel/hd44780/repair.c daemon/panel/hd44780/repair.h \
	daemon/panel/hd44780/resync.c daemon/panel/hd44780/resync.h \
	daemon/panel/hd44780/sender.c daemon/panel/hd44780/sender.h \
	daemon/panel/keypad.c daemon/panel/keypad.h \
	daemon/panel/panel.c daemon/panel/panel.h \
	daemon/panel/profile/chip.c daemon/panel/profile/chip.h \
	daemon/panel/profile/profile.c daemon/panel/profile/profile.h \
	daemon/panel/profile/signals.h \
	daemon/panel/wear.c daemon/panel/wear.h \
	daemon/panel/worker.c daemon/panel/worker.h \
	daemon/scene/account.c daemon/scene/account.h \
	daemon/scene/arbiter.c daemon/scene/arbiter.h \
	daemon/scene/client.c daemon/scene/client.h \
	daemon/scene/client_glyph.c daemon/scene/client_glyph.h \
	daemon/scene/dirty.c daemon/scene/dirty.h \
	daemon/scene/keys.c daemon/scene/keys.h \
	daemon/scene/light.c daemon/scene/light.h \
	daemon/scene/menu/address.c daemon/scene/menu/address.h \
	daemon/scene/menu/editor.c daemon/scene/menu/editor.h \
	daemon/scene/menu/item.c daemon/scene/menu/item.h \
	daemon/scene/menu/item_option.c daemon/scene/menu/item_option.h \
	daemon/scene/menu/menu.c daemon/scene/menu/menu.h \
	daemon/scene/menu/menu_screen.c daemon/scene/menu/menu_screen.h \
	daemon/scene/menu/navigation.c daemon/scene/menu/navigation.h \
	daemon/scene/menu/server_menu.c daemon/scene/menu/server_menu.h \
	daemon/scene/motion.c daemon/scene/motion.h \
	daemon/scene/notify.c daemon/scene/notify.h \
	daemon/scene/options.c daemon/scene/options.h \
	daemon/scene/render/digits.c daemon/scene/render/digits.h \
	daemon/scene/render/painter.c daemon/scene/render/painter.h \
	daemon/scene/render/render.c daemon/scene/render/render.h \
	daemon/scene/render/test_pattern.c daemon/scene/render/test_pattern.h \
	daemon/scene/render/widgets.c daemon/scene/render/widgets.h \
	daemon/scene/scene.c daemon/scene/scene.h \
	daemon/scene/screen.c daemon/scene/screen.h \
	daemon/scene/scrolling.c daemon/scene/scrolling.h \
	daemon/scene/server_keys.c daemon/scene/server_keys.h \
	daemon/scene/server_screen.c daemon/scene/server_screen.h \
	daemon/scene/widget.c daemon/scene/widget.h \
	daemon/server/command/client.c \
	daemon/server/command/commands.c daemon/server/command/commands.h \
	daemon/server/command/control.c \
	daemon/server/command/general.c \
	daemon/server/command/handlers.h \
	daemon/server/command/key.c \
	daemon/server/command/menu.c \
	daemon/server/command/screen.c \
	daemon/server/command/widget.c \
	daemon/server/connection.c daemon/server/connection.h \
	daemon/server/control_socket.c daemon/server/control_socket.h \
	daemon/server/hub.c daemon/server/hub.h \
	daemon/server/key_names.c daemon/server/key_names.h \
	daemon/server/listener.c daemon/server/listener.h \
	daemon/server/messages/format_1.c daemon/server/messages/format_1.h \
	daemon/server/messages/message_file.c daemon/server/messages/message_file.h \
	daemon/server/messages/message_layout.c daemon/server/messages/message_layout.h \
	daemon/server/messages/message_store.c daemon/server/messages/message_store.h \
	daemon/server/messages/messages.c daemon/server/messages/messages.h \
	daemon/server/messages/programs.c daemon/server/messages/programs.h \
	daemon/server/peer.c daemon/server/peer.h \
	daemon/server/session.c daemon/server/session.h \
	daemon/server/view/ansi.c daemon/server/view/ansi.h \
	daemon/server/view/json.c daemon/server/view/json.h \
	daemon/server/view/monitor.c daemon/server/view/monitor.h \
	daemon/server/view/page.c daemon/server/view/page.h \
	daemon/server/view/page_stream.c daemon/server/view/page_stream.h \
	daemon/server/view/palette.c daemon/server/view/palette.h \
	daemon/server/view/snapshot.c daemon/server/view/snapshot.h \
	daemon/server/view/status.c daemon/server/view/status.h \
	daemon/server/view/terminal.c daemon/server/view/terminal.h \
	daemon/service/check_config.c daemon/service/check_config.h \
	daemon/service/daemon.c daemon/service/daemon.h \
	daemon/service/flags.c daemon/service/flags.h \
	daemon/service/pacer.c daemon/service/pacer.h \
	daemon/service/process.c daemon/service/process.h \
	daemon/service/supervision.c daemon/service/supervision.h \
	daemon/service/systemd.c daemon/service/systemd.h \
	daemon/text/alphabet.c daemon/text/alphabet.h \
	daemon/text/canvas.c daemon/text/canvas.h \
	daemon/text/character.c daemon/text/character.h \
	daemon/text/decode.c daemon/text/decode.h \
	daemon/text/font.c daemon/text/font.h \
	daemon/text/grapheme.c daemon/text/grapheme.h \
	daemon/text/letter_forms.c daemon/text/letter_forms.h \
	daemon/text/letter_set.c daemon/text/letter_set.h \
	daemon/text/levels.h \
	daemon/text/rom.c daemon/text/rom.h

page = daemon/server/view/page.html daemon/server/view/page.css daemon/server/view/page.js
BUILT_SOURCES += daemon/text/font.inc $(page:=.inc)
EXTRA_DIST += daemon/text/font.txt daemon/text/font.awk $(page)

daemon/text/font.$(OBJEXT): daemon/text/font.inc
daemon/text/font.inc: daemon/text/font.awk daemon/text/font.txt
	$(AM_V_GEN)$(MKDIR_P) $(@D) && LC_ALL=C $(AWK) -f $^ >$@.tmp && mv $@.tmp $@

daemon/server/view/page.$(OBJEXT): $(page:=.inc)
daemon/server/view/%.inc: daemon/server/view/%
	$(AM_V_GEN)$(MKDIR_P) $(@D) && od -An -v -tu1 $< | $(SED) 's/[0-9][0-9]*/&,/g' >$@
