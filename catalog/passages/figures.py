"""What each figure counts, or else why it is left alone."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from catalog.notation.numerals import NUMERAL_CHARACTERS as NUMERALS
from catalog.passages import terms
from catalog.passages.amounts import read_amount
from catalog.passages.phrases import GLUE, NOT_EVEN_ONE, Phrases
from catalog.passages.statements import Statement
from catalog.passages.tokens import Token, key_words, nouns_in, small_words
from catalog.passages.view import View
from historiquake.language import InputError
from historiquake.language import gettext as _

_OUT_OF = re.compile(" ?(?:之(?:内|うち|[所処])|中)")
# 但土蔵共, 半潰共, 内寺壱軒: the figure before takes in other things.
_TAKES_IN = re.compile(
    r"[\s、(]{0,3}但し?[、 ]?(?P<things>[^\s、。]{1,12}?)(?:共に?|とも|を?含む?|込)(?!\w)"
    rf"|[ 、(]{{0,3}}(?P<nouns>[^\s、。{NUMERALS}]{{1,6}}?)(?:共|とも|を?含む?|込)(?!\w)"
    rf"|[\s、(]{{0,3}}之?内 ?(?P<part>[^\s、。{NUMERALS}]{{1,3}})[{NUMERALS}]+軒"
)
_GROUP = re.compile("(?:[男女]子?|百姓|町方|家中) ?$")


@dataclass(frozen=True)
class _Subject:
    """What a figure counts. 同 and 内 refer to the subject before them."""

    structure: str = "house"
    label: Token | None = None
    figure: Token | None = None
    part: bool = False
    past_name: bool = False  # a place name has come since, and only 同 reaches back past one

    @property
    def field(self) -> str | None:
        return self.label.field if self.label else None


def read_figures(view: View, phrases: Phrases) -> Iterator[Statement]:
    subject = _Subject()
    for index, token in enumerate(phrases.tokens):
        if token.kind == "figure" and not NOT_EVEN_ONE.match(view.text, token.start):
            if token.unit or phrases.label(index):  # or else it is a date or a distance
                subject = _subject(phrases, index, subject)
                yield from _statements(view, phrases, index, subject)
        elif token.kind in terms.NOUNS and _is_heading(phrases, index):
            subject = _Subject(token.kind)
        elif token.kind == "place" and subject.figure:
            subject = replace(subject, past_name=True)


def _is_heading(phrases: Phrases, index: int) -> bool:
    """A noun on a line of its own, with its figures below."""
    before, after = (phrases.kind(phrases.skip(index, step, "filler")) for step in (-1, 1))
    return after == "newline" and before not in ("label", "figure")


def _subject(phrases: Phrases, index: int, previous: _Subject) -> _Subject:
    figure, words = phrases.tokens[index], phrases.words(index)
    kinds = {word.kind for word in words}
    opener = phrases.kind(phrases.skip(phrases.extent(index)[0], -1, "newline", *GLUE))
    alike = previous.figure is not None and previous.figure.counts == figure.counts
    label = phrases.label(index) or _label_of_next_subtotal(phrases, index)
    subtotal = "sex" in kinds and opener in ("figure", "within")
    ditto = "ditto" in kinds and not previous.part and not _below_several(phrases, figure, previous)
    if not label and alike and (ditto or subtotal):
        label = previous.label

    subject = _Subject(_structure(figure, words, previous), label, figure)
    if opener == "within":
        part = previous.field != "households" and (previous.label is not None or previous.part)
    else:
        # A breakdown runs on through 本潰 and 半潰, or through the subtotals of the dead.
        series = {subject.field, previous.field} in ({"collapsed", "half_collapsed"}, {"deaths"})
        part = previous.part and series and opener in ("figure", "label")
    return replace(subject, part=alike and part)


def _below_several(phrases: Phrases, figure: Token, previous: _Subject) -> bool:
    """Under a line with several labels, 同 may repeat any of them."""
    if not previous.figure or "\n" not in phrases.text[previous.figure.end : figure.start]:
        return False
    start = phrases.text.rfind("\n", 0, previous.figure.start) + 1
    line = phrases.text[start : previous.figure.start]
    return any(word.kind == "figure" for word in key_words(line))


def _structure(figure: Token, words: list[Token], previous: _Subject) -> str:
    if nouns := nouns_in(words):
        return nouns.pop() if len(nouns) == 1 else "other"
    if figure.counts == terms.PEOPLE:
        return "house"
    under_heading = not previous.figure and previous.structure != "house"
    same_unit = previous.figure and figure.unit and previous.figure.unit == figure.unit
    implied = (under_heading or same_unit) and not previous.past_name
    if implied or any(word.kind == "ditto" for word in words):
        return previous.structure
    # 棟 and ヶ所 count any building.
    return "house" if figure.unit in (*terms.HOUSE_UNITS, "") else "other"


def _label_of_next_subtotal(phrases: Phrases, index: int) -> Token | None:
    """The label that 男三人 shares in 男三人女五人即死."""
    after = phrases.skip(index, 1, "filler", "sex")
    by_sex = phrases.kind(index - 1) == phrases.kind(after - 1) == "sex"
    return phrases.label(after) if by_sex and phrases.labels.get(after, 0) > after else None


def _statements(view: View, phrases: Phrases, index: int, subject: _Subject) -> Iterator[Statement]:
    figure, words = phrases.tokens[index], phrases.words(index)
    statement = Statement(
        words[0].start, words[-1].end, None, None, "", subject.structure, subject.part
    )
    try:
        field, label = _field(phrases, index, subject)
        sexes = {word.text[0] for word in words if word.kind == "sex"}
        statement = replace(
            statement,
            field=field,
            end=max(statement.end, label.end),
            sex=sexes.pop() if len(sexes) == 1 else "",
            manner=label.text[0] if re.match("[即圧溺焼]死", label.text) else "",
        )
        if _takes_in_others(view.text, statement.end):
            raise InputError(_("It may cover more than one kind of damage."))
        if _follows_its_alternative(phrases, index):
            raise InputError(_("The passage gives another figure for the same thing."))
        if _list_goes_on(phrases, index):
            raise InputError(_("It counts one group, and the next figure may count another."))
        count = read_amount(view, figure, field, after_label=phrases.extent(index)[0] < index)
    except InputError as doubt:
        yield statement.refused(str(doubt))
        return
    reason = _("“%(figure)s” is counted by the word “%(label)s”.") % {
        "figure": view.typed(figure.start, figure.end),
        "label": view.typed(label.start, label.end).strip(),
    }
    statement = replace(statement, value=count, reason=reason)
    # In 家数五拾軒不残流失 one figure is both the village and its loss.
    if subject.field == "households" != field and re.match(terms.EVERY, label.text):
        yield replace(statement, field="households")
    yield statement


def _field(phrases: Phrases, index: int, subject: _Subject) -> tuple[str, Token]:
    """The field, and the word that decides it. Raises `InputError` with a reason for neither."""
    figure, label = phrases.tokens[index], subject.label
    if subject.structure == "animal" or figure.counts == terms.OTHER_THINGS:
        raise InputError(_("It counts neither buildings nor people."))
    if not label:
        out_of = _OUT_OF.match(phrases.text, figure.end)
        if out_of and subject.structure == "house" and figure.unit in terms.HOUSE_UNITS:
            return "households", Token("within", *out_of.span(), out_of[0])  # 百軒之内五軒潰
        raise InputError(_("No word beside it says for certain what it counts."))
    if rival := phrases.rival(index):
        if label.field != "households" or rival.start < label.start:
            raise InputError(_("It may cover more than one kind of damage."))
        label = rival  # 家数三拾軒流失 counts the houses lost
    if label.label and label.label.modern:
        raise InputError(_("全壊 and 半壊 are modern grades, and not the same as 潰 and 半潰."))
    if not label.field:
        raise InputError(_("A record has no field for this kind of figure."))
    if subject.structure == "other" and label.field != "deaths":
        raise InputError(_("It does not count houses alone."))
    return label.field, label


def _takes_in_others(text: str, end: int) -> bool:
    remark = _TAKES_IN.match(text, end)
    if not remark:
        return False
    others = nouns_in(small_words(remark[str(remark.lastgroup)])) - {"house"}
    return bool(others or key_words(remark["things"] or ""))


def _follows_its_alternative(phrases: Phrases, index: int) -> bool:
    """五軒も六軒も潰, where the first figure has no word of its own."""
    before = phrases.skip(index, -1, "filler", "unknown")
    return (
        phrases.kind(before) == "figure"
        and not phrases.label(before)
        and phrases.tokens[before].unit == phrases.tokens[index].unit
        and phrases.between(before, index) in ("", "も", "か", "や", "又は", "或は")
    )


def _list_goes_on(phrases: Phrases, index: int) -> bool:
    """In 死人男三人女弐人子供壱人 and 即死三人外旅人五人, the rules do not know the last group."""
    figure = phrases.tokens[index]
    besides = phrases.skip(index, 1, "filler")
    has_more = phrases.kind(besides) == "besides"
    gap = ("filler", "newline", "ditto", "unknown", "elsewhere")
    after = phrases.skip(besides if has_more else index, 1, *gap)
    return bool(
        (has_more or _GROUP.search(phrases.text, max(0, figure.start - 3), figure.start))
        and phrases.kind(after) == "figure"
        and phrases.tokens[after].unit == figure.unit
        and not phrases.label(after)
    )
