"""The examples in the manual, as they stand there."""

import re

from .places import SOURCE


def example(page, heading, language, index=0):
    """A block of code in that language, from the section with that heading."""
    sections = re.split(r"^## ", (SOURCE / page).read_text(), flags=re.M)
    section, = (text for text in sections if text.startswith(heading + "\n"))
    return re.findall(rf"^```{language}\n(.*?)^```", section, flags=re.M | re.S)[index]


def recipe(heading, language, index=0):
    return example("docs/recipes.md", heading, language, index)
