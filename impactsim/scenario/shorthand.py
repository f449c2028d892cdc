"""Bars, stirrups, sections and materials as drawings write them. Each becomes the ordinary keys."""

import re
from typing import Any

from impactsim.scenario import units
from impactsim.scenario.codes import grades

# ASTM A615, in mm. From 13 on, the soft-metric numbers are there too.
_US_BARS = {3: 9.525, 4: 12.7, 5: 15.875, 6: 19.05, 7: 22.225, 8: 25.4, 9: 28.65, 10: 32.26, 11: 35.81}
_US_BARS |= {14: 43.0, 18: 57.33, 13: 12.7, 16: 15.875, 19: 19.05, 22: 22.225, 25: 25.4, 29: 28.65}
_US_BARS |= {32: 32.26, 36: 35.81, 43: 43.0, 57: 57.33}
_CANADIAN_BARS = {10: 11.3, 15: 16.0, 20: 19.5, 25: 25.2, 30: 29.9, 35: 35.7, 45: 43.7, 55: 56.4}
MILD_STEEL = "250 MPa"  # of the plain round bars that R marks (BS 4466)
_NUMBER = r"\d+(?:[.,]\d+)?"
_DIAMETER_SIGN = "[Øø⌀∅ΦφϕФф]"
_SIZE = (
    r"(?:(?:#|no\.?) ?(?P<us>\d\d?)|(?<!\d)(?P<canadian>[1-5][05])(?-i:M)"
    rf"|(?P<mark>{_DIAMETER_SIGN}|[THYBRND×x]|dia\.?) ?(?P<mm>{_NUMBER})(?: ?mm)?)"
)
_BARS = rf"\(?(?P<count>\d+)\)?(?: ?- ?| )?{_SIZE}(?: (?:re)?bars?)?(?P<inner> inner)?"
_TIES = r"(?: ?(?:ties?|stirrups?|links?|hoops?|spiral))?"
_STIRRUPS = rf"{_SIZE}{_TIES} ?(?:[@/-]|at|c/c) ?(?P<spacing>\d.*?)(?: ?(?:c/c|o\.?c\.?|ct?rs\.?))?{_TIES}"
_TWO_SPACINGS = rf"{_NUMBER} ?(?:mm|cm|in|\")? ?[/(-] ?{_NUMBER}\)? ?[^\d/]*"
_CENTIMETRES = 5, 40  # a bare spacing in this range would be too close to build in mm


def _match(pattern: str, value: Any) -> re.Match[str] | None:
    if not isinstance(value, str) or len(text := " ".join(units.tidy(value).split())) > units.LONGEST_VALUE:
        return None
    return re.fullmatch(pattern, text, re.I)


def _diameter(match: re.Match[str], stirrup: bool = False) -> str:
    if match["mm"]:
        return f"{match['mm']} mm"
    if match["canadian"] and int(match["canadian"]) in _CANADIAN_BARS:
        return f"{_CANADIAN_BARS[int(match['canadian'])]} mm"
    if (number := int(match["us"] or 0)) not in _US_BARS:
        raise ValueError(f"'{match[0]}' has no known bar size. Use #3 to #11, #14, #18, or a diameter")
    return f"{_US_BARS[3 if stirrup and number == 10 else number]} mm"  # metric No. 10 is the US #3


def _is_mild(match: re.Match[str] | None) -> bool:
    return bool(match and (match["mark"] or "").upper() == "R")


def _in_centimetres(match: re.Match[str]) -> bool:
    if match["us"] or not re.fullmatch(r"\d+(?:[.,]5)?", match["spacing"]):
        return False
    return _CENTIMETRES[0] <= float(match["spacing"].replace(",", ".")) <= _CENTIMETRES[1]


def bar_size(value: Any) -> Any:
    """The diameter that Ø20, T20, #8 or 25M stands for."""
    return _diameter(match) if (match := _match(_SIZE, value)) else value


def one_spacing(value: Any) -> Any:
    """The value itself, unless it is two spacings, as drawings give those at the ends and in between."""
    if _match(_TWO_SPACINGS, value) and not _match(r"[13]/[24] ?(?:ft|feet|foot|m|')", value):
        raise ValueError(
            f"'{value}' gives two spacings. Give the wider one here, and the closer one with its heights in "
            "`zones`, as in {size: Ø8@200, zones: [{from: 0 m, to: 0.6 m, spacing: 100 mm}]}"
        )
    return value


def _with_size(value: dict[str, Any], keys: Any) -> dict[str, Any]:
    return {**keys, **{key: item for key, item in value.items() if key != "size"}}


def bar_groups(value: Any) -> Any:
    """4Ø25 + 4Ø20 as a list of its two groups."""
    return value.split("+") if isinstance(value, str) and "+" in value else value


def bars(value: Any) -> Any:
    """The keys for 8Ø20, 8T20, 8-25M or 12 #8, by itself or as the key `size`."""
    if isinstance(value, dict) and "size" in value and not {"count", "diameter"} & value.keys():
        return _with_size(value, bars(str(value["size"])))
    if not isinstance(value, str):
        return value
    if match := _match(_BARS, value):
        return {"count": match["count"], "diameter": _diameter(match), "face": match["inner"] and "inner"}
    raise ValueError(f"'{value[:60]}' names no bars. Write 8Ø20, 8T20, '12 #8' or 4Ø25 + 4Ø20")


def stirrups(value: Any) -> Any:
    """The keys for Ø10@200, T10-200 or #4 ties at 12 in, by itself or as the key `size`."""
    if isinstance(value, dict) and "size" in value and not {"spacing", "diameter"} & value.keys():
        return _with_size(value, stirrups(str(value["size"])))
    if isinstance(value, dict) and (size := _match(_SIZE, value.get("diameter"))):
        return _stirrup_steel(size) | value | {"diameter": _diameter(size, stirrup=True)}
    if not isinstance(value, str):
        return value
    if (match := _match(_STIRRUPS, value)) is None:
        raise ValueError(f"'{value[:60]}' names no stirrups. Write Ø10@200, T10-200 or '#4 at 12 in'")
    spacing = one_spacing(match["spacing"])
    if not match["us"] and re.fullmatch(_NUMBER, spacing):
        spacing += " cm" if _in_centimetres(match) else " mm"
    kind = {"type": "spiral"} if "spiral" in match[0].lower() else {}
    return {"diameter": _diameter(match, stirrup=True), "spacing": spacing, **kind, **_stirrup_steel(match)}


def _stirrup_steel(match: re.Match[str]) -> dict[str, str]:
    return {"yield_strength": MILD_STEEL} if _is_mild(match) else {}


def second_reading(text: str, stirrup: bool, metric: bool) -> str | None:
    """Which reading was taken, for a bar mark or a spacing that has two. `metric` is of the section."""
    match = _match(_STIRRUPS if stirrup else _BARS, text) or _match(_SIZE, text)
    if match is None:
        return None
    if match["us"] == "10" and stirrup:
        return "#10 is read as the metric No. 10, of 9.5 mm, and not as the US bar of 32 mm"
    if match["us"] == "10" and metric:
        return "#10 is read as the US bar of 32 mm. For the metric No. 10, write Ø9.5"
    if _is_mild(match) and not stirrup:
        return (
            f"R marks plain mild steel of {MILD_STEEL}, but these bars get the strength of `steel`. Check it"
        )
    if "spacing" in match.groupdict() and _in_centimetres(match):
        return f"a spacing of {match['spacing']} is read as centimetres. Add its unit"
    return None


def section(value: Any) -> Any:
    """The keys for 400 × 600 mm, width first, for Ø800 mm, 42 in dia or 42" round, and for 24 in square."""
    round_ = rf"(?:{_DIAMETER_SIGN}|dia(?:m(?:eter)?)?\.?|round|circular|circle|o\.?d\.?)"
    if match := _match(rf"(?:{round_} ?|d ?= ?)+[=:]? ?(\d.*?)(?:[ -]?{round_})*", value) or _match(
        rf"(\d.*?)(?:[ -]?{round_})+(?: column)?", value
    ):
        return {"diameter": re.sub(r"(?<=\d)-(?=[^\W\d])", " ", match[1])}
    if match := _match(r"(\d.*?)[ -]?(?:square|sq\.?)", value):
        return {"width": match[1], "depth": match[1]}
    if match := _match(r"(\d[^×xх*]*?) ?[×xх*] ?(\d[^×xх*]*?)(\D*)", value):
        bare = match[1][-1].isdigit()  # it takes the second side's unit
        return {"width": match[1] + (match[3] if bare else ""), "depth": match[2] + match[3]}
    if isinstance(value, str):
        raise ValueError(f"'{value[:60]}' names no section. Write 400 x 600 mm, Ø800 mm or 42 in dia")
    return value


def is_in_us_units(strength: Any) -> bool:
    """Whether a strength is typed in psi or ksi."""
    return bool(_match(r"[\d., ]+[pk]si", strength))


def _specified(key: str, strength: str) -> dict[str, str]:
    return {key: strength, "values": "characteristic"}


def concrete(value: Any) -> Any:
    """The keys for a concrete's class, for its strength, or for its specified one: f'c = 4 ksi."""
    if match := _match(r"(?:f ?['’]c|fc['’]|fck) ?[=:]? ?(\d.*)", value):
        return {"class": match[1]} if is_in_us_units(match[1]) else _specified("strength", match[1])
    return {"strength" if _match(r"\d.*", value) else "class": value} if isinstance(value, str) else value


def steel(value: Any) -> Any:
    """The keys for a steel's class, for its yield strength, or for its specified one: fy = 60 ksi."""
    if match := _match(r"fyk? ?[=:]? ?(\d.*)", value):
        return _specified("yield_strength", match[1])
    if not isinstance(value, str):
        return value
    return {
        "yield_strength" if _match(r"\d.*", value) and not grades.is_steel_class(value) else "class": value
    }


# The keys that take a short form, and what turns it into keys.
EXPANDERS = {"section": section, "concrete": concrete, "steel": steel, "bars": bars, "stirrups": stirrups}
