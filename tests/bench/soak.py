"""soak.py SECONDS: 1,000 clients come and go while the bus fails. Nothing may grow."""

import random
import sys
import time

from rig.client import Client
from rig.places import is_sanitized
from rig.server import Server
from rig.waiting import eventually

CLIENTS = 1000
MEMORY_CAP = 64 << 20
GROWTH_ALLOWED_KIB = 512  # for fragmentation
CONFIG = "[panel]\nbackend = i2c\nrepair = 2s\n[screens]\nduration = 200ms"


def arrive(server, chance):
    client = Client(("127.0.0.1", server.port))
    priority = chance.choice(["background", "info", "info", "foreground"])
    text = "".join(chance.choices("abc żółw Привет 123", k=chance.randrange(60)))
    client.run("client_set -name soak", "screen_add s", f"screen_set s -priority {priority}",
               "widget_add s a scroller", f"widget_set s a 1 1 16 1 m 1 {{{text}}}",
               "widget_add s b hbar", f"widget_set s b 1 2 {chance.randrange(80)}",
               'menu_add_item "" n numeric N', "client_add_key F1")
    client.socket.sendall(chance.choice([b"", b"half a li", b"noop\n" * 50, b"menu_goto n\n"]))
    return client


def churn(server, clients, chance, seconds):
    """Return how many clients came."""
    end, count = time.monotonic() + seconds, 0
    while time.monotonic() < end:
        for _ in range(100):
            place = chance.randrange(CLIENTS)
            clients[place].close()
            clients[place] = arrive(server, chance)
        count += 100
        server.press(chance.choice(["Escape", "Enter", "Down", "F1"]))
        if count % 2000 == 100:
            errors = server.count("errors")
            with server.fault("unplugged"):
                eventually(lambda: server.count("errors") > errors)
        server.glass.update().frames.clear()
        if chance.random() < 0.1:
            server.glass.strobe(server.glass.busy_until, 0, chance.randrange(256))
    return count


def main(seconds):
    # A sanitizer maps terabytes and holds on to what is freed; it finds leaks by itself.
    sanitized = is_sanitized()
    prefix = [] if sanitized else ["prlimit", f"--data={MEMORY_CAP}"]
    chance, came, memory = random.Random(1), 0, []
    with Server(CONFIG, wiring="backpack", prefix=prefix) as server:
        idle_descriptors = server.descriptors()
        clients = [arrive(server, chance) for _ in range(CLIENTS)]
        for _ in range(10):
            came += churn(server, clients, chance, seconds / 10)
            memory.append(server.proc("RssAnon"))
            print(f"{came} clients, {memory[-1]} KiB, {server.descriptors()} descriptors, "
                  f"{server.count('errors')} bus errors", flush=True)
        for client in clients:
            client.close()
        eventually(lambda: server.count("memory"), 0)
        eventually(server.descriptors, lambda count: count <= idle_descriptors)
        server.client().show("the right", "picture", options="-priority input")
        eventually(lambda: server.status()["showing"]["screen"] == "s" or server.press("Escape"))
        server.shows("the right", "picture")
        assert sanitized or memory[-1] <= memory[1] + GROWTH_ALLOWED_KIB, memory
        server.glass.violations.clear()  # the stray strobes caused them
    print("The soak passed.")


if __name__ == "__main__":
    main(int(sys.argv[1]))
