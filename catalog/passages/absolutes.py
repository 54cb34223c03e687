"""Without a figure, a label can still say "none" (潰家無之) or "all" (皆潰)."""

import re
from collections.abc import Iterator

from catalog.notation.counts import Count
from catalog.passages import terms
from catalog.passages.phrases import DENIED, GLUE, Phrases
from catalog.passages.statements import Statement
from catalog.passages.tokens import Token, nouns_in
from catalog.passages.view import View
from historiquake.language import gettext as _

# 皆潰同様 is a likeness, and 皆潰之場所も有之 speaks of some places only.
_HEDGED = re.compile("[にと之 ]{0,2}(?:同[様前然]|近|[はも]|(?:相?成候)?(?:場?所|村|家|者))")
# 大方皆潰 and 五軒を残し皆潰 leave houses standing.
_NEARLY = re.compile(
    "(?:大方|[大過]半|大[体略概抵]|殆ど?|ほとんど|ほぼ|[其之]?[余他]|残し|除き?)[はも、 ]{0,2}$"
)
# 無之哉 asks, なしとは申難し doubts, and 無之様 wishes.
_QUESTIONED = re.compile("候?(?:哉|とは|とも|や否|か否|かどう|様(?!子)|[やよ]う[にと])")
# 溺死無之 leaves the other ways of dying open.
_ONE_MANNER = re.compile("[溺焼流水圧押]死")
# Only a noun can open a list that one 無之 denies: 潰家死人等無之, but not 家潰れ死人無之.
_LISTED = re.compile("[家屋人者死]$|半潰$")
_AND = re.compile("[・、并に及び ]*")
_LONGEST_LIST = 5


def read_absolutes(view: View, phrases: Phrases) -> Iterator[Statement]:
    for index, token in enumerate(phrases.tokens):
        if not token.label or token.field in (None, "households") or index in phrases.paired:
            continue
        nouns_after = phrases.tokens[index + 1 : phrases.skip(index, 1, *terms.NOUNS)]
        opener = phrases.kind(phrases.skip(index, -1, "label", *GLUE))
        if nouns_in([*phrases.words(index), *nouns_after]) - {"house"} or opener == "besides":
            continue
        word = {"word": view.typed(token.start, token.end)}
        if token.label.whole:
            if _covers_all(view.text, token):
                reason = _("“%(word)s” has no figure of its own, so it covers every house.") % word
                yield Statement(token.start, token.end, "effects", "all_collapsed", reason)
        elif (end := _end_of_denial(phrases, index)) and not _is_partial(phrases, index):
            reason = _("The passage says that there was no “%(word)s”.") % word
            yield Statement(token.start, end, token.field, Count(0, 0), reason)


def _covers_all(text: str, label: Token) -> bool:
    nearly = _NEARLY.search(text, max(0, label.start - 8), label.start)
    return not (nearly or _HEDGED.match(text, label.end) or DENIED.match(text, label.end))


def _is_partial(phrases: Phrases, index: int) -> bool:
    by_sex = any(word.kind == "sex" for word in phrases.words(index))
    return by_sex or bool(_ONE_MANNER.match(phrases.tokens[index].text))


def _end_of_denial(phrases: Phrases, index: int) -> int | None:
    for _item in range(_LONGEST_LIST):
        if denial := DENIED.match(phrases.text, phrases.tokens[index].end):
            return None if _QUESTIONED.match(phrases.text, denial.end()) else denial.end()
        after = phrases.skip(index, 1, "filler", "unknown")
        if phrases.kind(after) != "label" or not _LISTED.search(phrases.tokens[index].text):
            break
        if not _AND.fullmatch(phrases.between(index, after)):
            break
        index = after
    return None
