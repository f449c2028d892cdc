"""Counts in words."""


def counted(number: int, noun: str) -> str:
    """A count with its noun, such as "1 row" or "2 rows"."""
    return f"{number} {noun}{'' if number == 1 else 's'}"
