"""Place names, totals, and other signs that the figures now belong somewhere else."""

import re
from collections.abc import Iterator
from itertools import pairwise

from catalog.notation.numerals import NUMERAL_CHARACTERS as NUMERALS
from catalog.passages import terms
from catalog.passages.statements import Statement
from catalog.passages.tokens import HIDDEN, Token, hide

_KANJI = "[々\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003134f□]"
_LETTER = f"(?:{_KANJI}|(?<={_KANJI})[ヶつが](?={_KANJI}))"
_LONGEST_NAME = 9

_SUFFIX = "(?:村|町|宿|新田|丁目|城下)"
_RARE_SUFFIX = "(?:浦|浜|湊|郷|島|駅|市)"
_NAME = re.compile(
    f".+?{_SUFFIX}(?:{_SUFFIX}|[{NUMERALS}]+丁目|[浦浜](?!.{{0,3}}{_SUFFIX}))*(?![々高])"
    f"|.+?{_RARE_SUFFIX}+(?=$|[之辺分迄家竈総民人男女死地山土大])"
)
# What comes before a name without being part of it: the province, the lord, a date, a phrase.
_PREAMBLE = re.compile(
    "(?<=..)[郡県]|同[国郡]|[^一][^郡]国(?![分府])|[^一]州|(?<=..)[市組](?=[^場新].)|(?<=..)領分?"
    "|代官所?|預所|知行所?|支配所?|往還|[街海]道|道中|中山道|枝郷|地内|[同当右][所村町宿]|^[大小]?字"
    f"|(?!^一)(?:[{NUMERALS}正元子丑寅卯辰巳午未申酉戌亥][年月]|[{NUMERALS}]日(?![市町]))"
    "|刻|地震|津[波浪]|被害"
    "|候(?:得[共者]|[処所間])?|[而者迄并尤扨但覚此翌趣]|[有無]之|以上|罷越|就中|一方|近隣|其[外上後他]|[壱弐半]里"
    "|^右[之分]*|(?<![堀一二三])之[内方通儀義分処所節]+(?=..)|(?<=..)之(?=...)|^隣[村宿]|^[同当於又且及尚猶](?=...)"
    "|^一(?![之つ色条関]|番町|本[木松柳]|日市|丁目|[宮戸][村町宿])"
)
_COMMON_NOUN = re.compile(
    f"^(?:[一同当右此其各両隣近他諸数何全居枝親野止旅在市町村宿該漁農]|山間)?(?:{_SUFFIX}|{_RARE_SUFFIX})$"
    f"|^御?城下町?$|^[{NUMERALS}]+町$|[野旅止]宿$"
)
_PERSON = re.compile(
    f"(?!名主|庄屋|組頭|百姓|年寄|肝煎){_KANJI}{{0,3}}"
    "(?:[郎助介丞守殿様氏藩侯]|衛門|兵衛|[太大]夫|[大少]輔|之[進允])"
)
# Many surnames look like a village (中村, 川島, 三浦). These words, after or before, show a person.
_AFTER_SURNAME = re.compile(
    f"{_PERSON.pattern}|{_KANJI}{{0,4}}(?:御?領(?!主)|知行|家[来臣])"
    f"|[家屋座宅邸方](?!{HIDDEN}|{_KANJI})|屋敷"
    f"|(?![之地村町宿浦土郷酒米板穀]){_KANJI}[蔵吉平次治作七八内庵斎]"
    f"(?:[方宅]|(?!{HIDDEN}|{_KANJI}))"
)
_TITLED = re.compile(
    "(?:名主|庄屋|組頭|百姓代|年寄|肝煎|代官|奉行|手[代附付]|家[老来]|与力|同心"
    "|医師|座頭|役|見習) ?..$"
)

_MANY = re.compile(
    rf"(?:[外他]|ほか)?[{NUMERALS}]+[ヶかけ][村町宿浦郷]"
    f"|[村町宿浦]々|[諸各両][村町宿]|[領郡国][中内](?!{_KANJI}{{0,4}}{_SUFFIX})"
)
_ELSEWHERE = re.compile("[隣近他][村町宿郷在]|在方|在々|在中|城下町?")
_HERE = re.compile("当[村町宿浦所]")
_FROM = re.compile("[辺 ]?(?:ゟ|より|から)(?!出火|届|注進|[申訴願])")
_NEAR = re.compile("之?(?:近[辺在郷傍所]|[付附]近|周辺|最寄)|之隣(?![家人])|を除|以外|迄之間")
_AND_OTHERS = re.compile("を?(?:[始初]め?(?![而てめ])|はじめ)|其[外他]|等(?!々)|など")
_VISITED = re.compile(f"{_SUFFIX}(?:に而|にて|で)$")
_BETWEEN_NAMES = re.compile("[ 、,・と并及びや]*")

_NOUN = "|".join(terms.NOUNS.values())
_FAMILIAR = re.compile(
    f"(?:{_NOUN}|{terms.TOTAL}|[一内外他同右但又尤且男女子供凡総大皆全其此之等共御訳々]"
    "|地[震面所]|津[波浪]|高[波潮汐]|[出大]火|火[災事]|被害|田畑|往還|道路|所々|諸所|[村町宿家浦][内中方]"
    "|百姓|老若|旅人|過半|大半|多数|少々|以上|[同当][村町宿浦所]|即時|[翌同今昨当][日夜朝]|[同当]断|[前後])+"
)
_UNKNOWN_SUBJECT = re.compile(
    rf"(?:^|(?<=[\s、。,而て{HIDDEN}]))一?(?P<word>(?:(?!而){_KANJI}){{2,6}}?)"
    rf"(?:[はもで][、,]?| |(?=[家民]?{HIDDEN}|山崩|地割)|(?m:$))"
)
_ANY_SUBJECT = re.compile(rf"(?P<word>{_KANJI}{{2,6}})(?:では|にては|に而は|辺)")


def find_places(text: str, key_words: list[Token]) -> list[Token]:
    """Tokens of four kinds, in order.

    place      a name
    many       several places at once, as in 甲村外三ヶ村
    elsewhere  a place that is not named, or not the scene, as in 隣村 or 甲村より
    here       当村
    """
    free = hide(text, key_words)
    found = _tokens("many", _MANY, free)
    found += _names(hide(free, found), text)
    for kind, pattern in (("elsewhere", _ELSEWHERE), ("here", _HERE)):
        found += _tokens(kind, pattern, hide(free, found))
    return _join_lists(sorted(found, key=lambda token: token.start), text)


def find_totals(tokens: list[Token]) -> list[Token]:
    """〆 and 合 where they open a count; not in 潰家合拾軒, or in 三升五合 of rice."""
    words = [token for token in tokens if token.kind not in ("filler", "newline", *terms.NOUNS)]
    ends = {
        token.end for token in tokens if token.kind in ("label", "place") or token.text == "男女"
    }
    return [
        token
        for token, after in pairwise(words)
        if token.kind == "total"
        and token.start not in ends
        and (
            after.kind in ("label", "many", "within")
            or (after.kind == "figure" and not after.text.endswith("人"))
        )
    ]


def find_unknown_subjects(text: str, free: str, statements: list[Statement]) -> list[Token]:
    """Words that stand where a name would, and may be one without a suffix: 一長岡潰家…"""
    starts = {statement.start for statement in statements if statement.field}
    matches = {m.end("word"): m for p in (_UNKNOWN_SUBJECT, _ANY_SUBJECT) for m in p.finditer(free)}
    return [
        Token("unknown", match.start("word"), match.end(), match["word"])
        for match in matches.values()
        if not _FAMILIAR.fullmatch(match["word"])
        and not _PERSON.fullmatch(match["word"])
        and not re.search(f"[候之仕致御]|[断郡国州領]$|[{NUMERALS}][石斗升合]余?$", match["word"])
        and not re.search(f"(?:{_SUFFIX}|浦)$", text[: match.start()][-2:])
        and (
            match.re is _ANY_SUBJECT
            or text[match.end() : match.end() + 1] in ("", "\n")
            or starts.intersection(range(match.start("word") + 2, match.end() + 3))
        )
    ]


def _tokens(kind: str, pattern: re.Pattern[str], text: str) -> list[Token]:
    return [Token(kind, *match.span(), match[0]) for match in pattern.finditer(text)]


def _names(free: str, text: str) -> Iterator[Token]:
    for run in re.finditer(f"(?!(?<=に)[付依至於]){_LETTER}{{2,40}}", free):
        position = run.start()
        while match := _NAME.match(free[position : run.end()]):
            start, end = position + _name_start(match[0]), position + match.end()
            if end - start == 1:  # the 村 of 同郡村上村 opens a name
                position = start
                continue
            position = end
            name = text[start:end]
            if _is_person(free, start, end) or _COMMON_NOUN.search(name):
                continue
            if _AND_OTHERS.match(text, end):
                yield Token("many", start, end, name)
            else:
                yield Token(
                    "place" if _is_scene(text, start, end) else "elsewhere", start, end, name
                )


def _is_person(free: str, start: int, end: int) -> bool:
    if free[end - 1] in "町宿":
        return end - start == 2 and bool(_PERSON.match(free, end))
    titled = _TITLED.search(free, max(0, start - 4), end)
    return bool(titled or (end - start == 2 and _AFTER_SURNAME.match(free, end)))


def _is_scene(text: str, start: int, end: int) -> bool:
    """Whether this is a whole name, and not a landmark or the home of people who were away."""
    name, before = text[start:end], text[max(0, start - 3) : start]
    # After kana that is no particle, it is only the tail of a name such as あら井村.
    tail = re.search("(?![はもにてでとがをやへりばしずきくれた])[ぁ-ゖ]$", before)
    far_end = re.search("(?:ゟ|より|から)$", before) and re.match("迄|まで", text[end : end + 2])
    bare_block = re.fullmatch(f"[{NUMERALS}]+丁目", name)
    landmark = far_end or _FROM.match(text, end) or _NEAR.match(text, end)
    home = text.startswith("之者", end) and _VISITED.search(text, max(0, start - 4), start)
    return not (tail or landmark or home or bare_block or len(name) > _LONGEST_NAME)


def _name_start(phrase: str) -> int:
    start = 0
    while (cut := _PREAMBLE.search(phrase[start:])) and start + cut.end() < len(phrase):
        start += cut.end()
    return start + phrase.startswith("之", start)


def _join_lists(tokens: list[Token], text: str) -> list[Token]:
    """甲村乙村 and 甲村外三ヶ村 are one subject, and its figures belong to neither."""
    joined: list[Token] = []
    for token in tokens:
        last = joined[-1] if joined else None
        if not last or not {last.kind, token.kind} <= {"place", "many"}:
            joined.append(token)
        elif last.kind == "place" and _contains(last.text, text[last.end : token.start]):
            joined[-1] = token
        elif _BETWEEN_NAMES.fullmatch(text, last.end, token.start) or _stacked(last, token, text):
            joined[-1] = Token("many", last.start, token.end, text[last.start : token.end])
        else:
            joined.append(token)
    return joined


def _contains(first: str, between: str) -> bool:
    """Whether the first name only says where the next one is: 甲村枝郷乙新田, 甲市乙町."""
    return bool(re.fullmatch("(?:之?内|枝郷|地内|[大小]?字) ?", between)) or (
        not between and first.endswith(("市", "城下", "郷"))
    )


def _stacked(first: Token, second: Token, text: str) -> bool:
    """Two names, each on a line of its own."""
    lines = f"\n{text}\n"[first.start : second.end + 2]
    return second.kind == first.kind and lines == f"\n{first.text}\n{second.text}\n"
