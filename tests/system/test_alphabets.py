"""Real Russian and Greek on ROM A00: the names of countries, from Debian's iso-codes."""

import pytest
from rig.countries import country_names, native_share


@pytest.mark.parametrize("language", ["ru", "el"])
def test_two_rows_stay_in_their_alphabet(serve, need, language):
    need(country_names(language), "iso-codes")
    assert native_share(serve(), language, pairs=150) >= 0.95
