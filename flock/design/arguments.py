"""Options that have no bearing on the calculation that was asked for."""

from flock.deck import Deck
from flock.modern.case import Case
from mainframe.errors import InputError, warn


def refuse_unused(lock: Deck | Case | None, what: str, **given: bool) -> None:
    """Refuse each option that is given though it does not apply to `what`.

    Release 1.0.0 took such options without a case, so there they are only warned of.
    """
    for name in filter(given.get, given):
        message = f"--{name.replace('_', '-')} does not apply to {what}"
        if isinstance(lock, Case):
            raise InputError(f"{message}; leave it out")
        warn(f"{message}, and is not used")
