"""Which label goes with which figure, and which small words go with them both."""

import re
from collections.abc import Iterator

from catalog.passages import terms
from catalog.passages.tokens import Token

GLUE = frozenset({"filler", "sex", "total", "ditto", *terms.NOUNS})
DENIED = re.compile(rf"[はも茂等共之者候儀義、 ]{{0,8}}\s?{terms.NONE}")

# A label that goes on like this has no figure: 死人多数, 潰家無之, 潰れ不申, 焼け残り.
_UNCOUNTED = re.compile(
    r"[はもが茂 ]{0,3}(?:数?多|夥|数?不[知明詳]|数知|少[々なし](?!に[て而])|相?[知分][れら不])"
    rf"|{DENIED.pattern}|[はをもしせ致]{{0,3}}(?:ず|不[申致仕]|免|な[いくかず])"
    "|申さ[ずぬ]|候はず|(?<=[焼け流れ])残(?!らず)|寸前|に?か[かゝヽ][りる]"
)
NOT_EVEN_ONE = re.compile("[一壱1][軒戸人]も")
_LONGEST_PHRASE = 30  # tokens


class Phrases:
    """A passage's tokens, addressed by index, with each figure paired to its label."""

    def __init__(self, text: str, tokens: list[Token]) -> None:
        self.text = text
        self.tokens = tokens
        self.labels: dict[int, int] = {}  # a figure's index → its label's
        # A line break parts a pair only if either half has a partner on its own line.
        for glue in (GLUE, GLUE | {"newline"}):
            for chain in self._chains(glue):
                self._pair(chain)
        self.paired = set(self.labels.values())

    def kind(self, index: int) -> str:
        return self.tokens[index].kind if 0 <= index < len(self.tokens) else "edge"

    def skip(self, index: int, step: int, *kinds: str) -> int:
        """The nearest token in one direction that is of none of these kinds."""
        reach = range(index + step, index + step * _LONGEST_PHRASE, step)
        return next((other for other in reach if self.kind(other) not in kinds), reach[-1])

    def between(self, first: int, second: int) -> str:
        return self.text[self.tokens[first].end : self.tokens[second].start]

    def label(self, index: int) -> Token | None:
        return self.tokens[self.labels[index]] if index in self.labels else None

    def extent(self, index: int) -> tuple[int, int]:
        ends = index, self.labels.get(index, index)
        return min(ends), max(ends)

    def words(self, index: int) -> list[Token]:
        """A figure and its label, or a bare label, with the small words that belong to it."""
        first, last = self.extent(index)
        first = self.skip(first, -1, *GLUE) + 1
        first += self._takes_next_noun(first - 1)
        last += self._takes_next_noun(last)
        return [token for token in self.tokens[first : last + 1] if token.kind != "filler"]

    def rival(self, index: int) -> Token | None:
        """A second label with no figure of its own, as in 潰家半潰共五拾軒."""
        first, last = self.extent(index)
        own = self.label(index)
        for beside in (self.skip(first, -1, "filler", "newline"), self.skip(last, 1, "filler")):
            if self.kind(beside) != "label" or beside in self.paired:
                continue
            token = self.tokens[beside]
            complete = (token.label and token.label.whole) or token.text.startswith("無")
            suits = self._can_pair(token) and _suit(token, self.tokens[index])
            if suits and not complete and (not own or token.field != own.field):
                return token
        return None

    def _takes_next_noun(self, index: int) -> bool:
        """Whether the next noun completes this label, as in 三棟潰土蔵, and opens nothing new."""
        return (
            self.kind(index) == "label"
            and self.labels.get(self.skip(index, -1, *GLUE)) == index
            and self.kind(index + 1) in terms.NOUNS
            and self.kind(index + 2) not in ("figure", "label")
        )

    def _chains(self, glue: frozenset[str]) -> Iterator[list[int]]:
        """Runs in which unpaired labels and figures alternate, and suit each other."""
        taken = {*self.labels, *self.labels.values()}
        chain: list[int] = []
        for index, token in enumerate(self.tokens):
            if token.kind in glue:
                continue
            free = index not in taken and self._can_pair(token)
            if chain and not (free and _suit(self.tokens[chain[-1]], token)):
                yield chain
                chain = []
            if free:
                chain.append(index)
        yield chain

    def _can_pair(self, token: Token) -> bool:
        if token.label:
            return not _UNCOUNTED.match(self.text, token.end)
        return token.kind == "figure" and not NOT_EVEN_ONE.match(self.text, token.start)

    def _pair(self, chain: list[int]) -> None:
        """A chain that opens with a label has its labels first throughout, and vice versa."""
        if len(chain) < 2:
            return
        label_first = self.tokens[chain[0]].label is not None
        if len(chain) % 2 == 0:
            figures, labels = (
                (chain[1::2], chain[::2]) if label_first else (chain[::2], chain[1::2])
            )
            self.labels.update(zip(figures, labels, strict=True))
            return
        # One end is left over, as in 五軒潰三軒, and only a gap can tell which.
        gap_first, gap_last = (" " in self.between(*ends) for ends in (chain[:2], chain[-2:]))
        always_counted = self.tokens[chain[0]].field == "households"
        if always_counted and len(chain) == 3:
            self._pair(chain[:-1])
        elif gap_first and not gap_last:
            self._pair(chain[1:])
        elif (gap_last and not gap_first) or (label_first and (gap_last or len(chain) == 3)):
            self._pair(chain[:-1])


def _suit(first: Token, second: Token) -> bool:
    label, figure = (first.label, second) if first.label else (second.label, first)
    if not label or figure.label:
        return False
    if figure.counts is None:
        return figure is second  # a figure with no unit is read only after its label
    # Animals die too, and must take their 死 with them.
    return figure.counts == label.counts or (figure.counts, label.field) == (
        terms.OTHER_THINGS,
        "deaths",
    )
