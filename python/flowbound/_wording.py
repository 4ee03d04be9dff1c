"""The engine's messages name the command's flags. Here they become keywords."""

import re

from ._options import InputOptions, ReadOptions, SolveOptions

_KEYWORDS = {"demands", *InputOptions.__annotations__, *ReadOptions.__annotations__, *SolveOptions.__annotations__}
#: A quotation, which is the user's own text; or a flag, and perhaps its value.
_FLAG = re.compile(
    r'"[^"]*"|--field (?P<field>\w+)=(?P<name>\w*)|--(?P<flag>[a-z-]+)'
    r"(?: (?P<word>one-way|two-way|point|comma|label|id|row|ms|exact|from,to,capacity)\b"
    r"| (?P<figure>[A-Z_]{2,}|[\d.]*\d))?"
)


def in_keywords(message: str) -> str:
    return _FLAG.sub(_keyword, message)


def _keyword(found: re.Match[str]) -> str:
    if found["field"]:
        return f'fields={{"{found["field"]}": "{found["name"]}"}}'
    keyword = "fields" if found["flag"] == "field" else (found["flag"] or "").replace("-", "_")
    if keyword not in _KEYWORDS:
        return found[0]
    if found["word"]:
        return f'{keyword}="{found["word"]}"'
    return f"{keyword}={found['figure']}" if found["figure"] else keyword
