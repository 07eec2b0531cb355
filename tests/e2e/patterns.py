"""Reads [pattern, flags, text] cases as JSON, and prints each first match in bytes, null for none or "error"."""

import json
import re
import sys
import warnings


def first_match(pattern: str, flags: str, text: str) -> list[int] | str | None:
    try:
        found = re.search(pattern, text, sum(getattr(re, letter.upper()) for letter in flags))
    except re.error:
        return "error"
    return [len(text[:at].encode()) for at in found.span()] if found else None


warnings.simplefilter("ignore")
json.dump([first_match(*case) for case in json.load(sys.stdin)], sys.stdout)
