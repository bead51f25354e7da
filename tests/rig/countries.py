"""How often two rows of real text keep their alphabet."""

import gettext
import json
import random
import unicodedata
from pathlib import Path

from .waiting import eventually

COUNTRIES = Path("/usr/share/iso-codes/json/iso_3166-1.json")

# A letter of the glass, and the letters that it cannot be told from.
LOOK_ALIKES = dict(pair.split(":") for pair in (
    "A:АΑ B:ВΒ C:С E:ЕΕ H:НΗ I:Ι K:КΚ M:МΜ N:Ν O:ОΟ P:РΡ T:ТΤ X:ХΧ Y:Υ Z:Ζ a:а c:с e:е o:оο p:р "
    "v:ν x:х y:у ë:ё ó:ό Á:Ά É:Έ Í:Ί Ó:Ό Γ:Г Φ:Ф П:Π к:κ ϴ:Θθ").split())


def country_names(language):
    catalogue = gettext.translation("iso_3166-1", "/usr/share/locale", [language], fallback=True)
    countries = json.loads(COUNTRIES.read_text())["3166-1"] if COUNTRIES.exists() else []
    return [name for country in countries
            if not (name := catalogue.gettext(country["name"])).isascii()]


def reads_as(shown, letter):
    """As itself, as its capital, or in Greek without its accent."""
    plain = unicodedata.normalize("NFD", letter)[0] if letter < "Ѐ" else letter
    forms = {letter, plain, plain.upper()}
    return not letter.isalpha() or bool(forms & set(shown + LOOK_ALIKES.get(shown, "")))


def native_share(server, language, pairs):
    """Of seeded pairs of names on a 16x2, the share in which every letter reads as itself."""
    names, chance, native = country_names(language), random.Random(1), 0
    client = server.client().show("", "")
    for _ in range(pairs):
        top, bottom = (name[:16].ljust(16) for name in chance.sample(names, 2))
        client.send("widget_set s 1 1 1 {}\nwidget_set s 2 1 2 {}")
        server.shows("", "")
        client.send(f"widget_set s 1 1 1 {{{top}}}\nwidget_set s 2 1 2 {{{bottom}}}")
        rows = eventually(lambda: server.snapshot()["rows"], lambda rows: rows[1].strip())
        native += all(map(reads_as, "".join(rows), top + bottom))
    return native / pairs
