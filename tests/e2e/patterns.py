"""Reads [pattern, flags, text, templates] cases as JSON, and prints what `re` makes of each."""

import json
import re
import sys
import warnings


def substituted(pattern: re.Pattern[str], template: str, text: str) -> str | None:
    try:
        return pattern.sub(template, text)
    except (re.error, IndexError):
        return None


def outcome(source: str, flags: str, text: str, templates: list[str]) -> list[object] | str:
    try:
        pattern = re.compile(source, sum(getattr(re, letter.upper()) for letter in flags))
    except re.error:
        return "error"
    spans = [found.span() for found in pattern.finditer(text)]
    byte_spans = [[len(text[:at].encode()) for at in span] for span in spans]
    return [byte_spans, [substituted(pattern, template, text) for template in templates]]


warnings.simplefilter("ignore")
json.dump([outcome(*case) for case in json.load(sys.stdin)], sys.stdout)
