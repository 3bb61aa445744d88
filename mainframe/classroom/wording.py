"""The programs' messages, reworded for a page that has fields and no command line."""

import re
from typing import Any

OPTION = r"--([a-z][a-z-]*) ([\d.,]*\d)"
# In this order. What is left of the command line after the first four is dropped with its clause.
RULES: tuple[tuple[str, Any], ...] = (
    (rf"\buse {OPTION}(?: {OPTION})*", lambda found: f"set {_as_fields(found[0])}"),
    (r"Give ([\w.]+), in the case or with --set", r"A case's key \1 takes it into account"),
    (r"(?<=modern solver), `\w+ simulate`,", ""),
    (r"`\w+ simulate`", "the modern solver"),
    (r"[,;] [^,;.]*(?:(?<![\w-])--[a-z]|`(?:airvent|flock74) )(?:[^,;.]|[,.](?=\w))*", ""),
    (r"`", ""),
)


def for_the_page(message: str) -> str:
    """Any lines after the first quote a card, and stay as they are.

    >>> for_the_page("A step of 5 s works for this deck: use --dt 5 --loops 3.")
    'A step of 5 s works for this deck: set DT to 5 and LOOPS to 3.'
    >>> for_the_page("The rows after it are left out; --all-rows shows them.")
    'The rows after it are left out.'
    """
    words, *card = message.split("\n")
    for pattern, instead in RULES:
        words = re.sub(pattern, instead, words)
    return "\n".join((words, *card))


def _as_fields(options: str) -> str:
    return " and ".join(f"{name.upper()} to {value}" for name, value in re.findall(OPTION, options))
