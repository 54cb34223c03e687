"""The share of collapsed houses. It is compared exactly, and rounded only to be shown."""

from collections.abc import Callable
from fractions import Fraction

from catalog.notation.counts import Count
from historiquake.language import gettext_noop
from intensity.rules.findings import Facts, Finding, Quality, Rank
from intensity.rules.ruleset import RuleSet
from intensity.scale import Intensity

# By whether half-collapses count, and whether the households are the place's.
_TEMPLATES = {
    (False, False): gettext_noop("%(part)s of %(total)s houses, %(percent)s %%, so %(intensity)s"),
    (False, True): gettext_noop(
        "%(part)s of %(total)s houses (the place's count for %(year)s), %(percent)s %%, "
        "so %(intensity)s"
    ),
    (True, False): gettext_noop(
        "%(part)s of %(total)s houses half-collapsed or worse, %(percent)s %%, so %(intensity)s"
    ),
    (True, True): gettext_noop(
        "%(part)s of %(total)s houses (the place's count for %(year)s) half-collapsed or worse, "
        "%(percent)s %%, so %(intensity)s"
    ),
}


def ratio_finding(facts: Facts, rules: RuleSet) -> Finding | None:
    """The finding of a share above zero, if the record gives one."""
    part, is_complete = _damaged(facts, rules)
    total = facts.total
    if not (part and (part.high if is_complete else part.low) and total and total.low):
        return None
    least, most = Fraction(part.low, total.high), Fraction(part.high, total.low)
    strongest = rules.class_for(most)
    if not is_complete:  # a blank is not a zero, so the true share may be larger
        label = f">={rules.class_for(least)}"
    elif least:
        label = f"{rules.class_for(least)}..{strongest}" if least != most else strongest
    else:
        label = f"<={strongest}"
    quality = Quality.HIGH if part.is_exact and total.is_exact else Quality.MEDIUM
    shares = dict.fromkeys((least, most))
    return Finding(
        "half_collapse_ratio" if rules.curve else "collapse_ratio",
        Rank.RATIO,
        Intensity.parse("7" if label == ">=7" else label),
        Quality.LOW if least > 1 else quality,
        _TEMPLATES[bool(rules.curve), not facts.households],
        {
            "part": part,
            "total": total,
            "year": facts.place_year,
            "percent": "–".join(percent(share, rules.class_for) for share in shares),
        },
    )


def percent(share: Fraction, class_for: Callable[[Fraction], str] = lambda share: "") -> str:
    """Two digits, or more where rounding would seem to cross a threshold or reach 100 %."""
    top, bottom = 100 * share.numerator, share.denominator
    whole, rest = divmod(top, bottom)
    if not rest:
        return str(whole)
    first = max(0, 2 - len(str(whole))) if whole else len(str((bottom - 1) // top)) + 1
    own_class = class_for(share)
    for decimals in range(first, first + 12):
        unit = 10**decimals
        rounded = round(Fraction(top * unit, bottom))
        if rounded != 100 * unit and class_for(Fraction(rounded, 100 * unit)) == own_class:
            break
    return f"{rounded / unit:.{decimals}f}"


def _damaged(facts: Facts, rules: RuleSet) -> tuple[Count | None, bool]:
    """The houses that count as damaged, and whether the record gives all of them."""
    collapsed, half = facts.figure("collapsed"), facts.figure("half_collapsed")
    if not rules.curve:
        return collapsed, True
    if not (collapsed and half):
        return collapsed or half, False
    qualifier = collapsed.qualifier or half.qualifier
    return Count(collapsed.low + half.low, collapsed.high + half.high, qualifier), True
