"""The words that the rules know, spelled as in the view: の is 之, 惣 is 総, kana is hiragana."""

from dataclasses import dataclass

from catalog.notation.numerals import NUMERAL_CHARACTERS as NUMERALS

BUILDINGS, PEOPLE, OTHER_THINGS = "buildings", "people", "other things"


@dataclass(frozen=True)
class Label:
    """A word that says what happened to the things counted."""

    pattern: str
    field: str | None  # None for a word that is known so that its figure is left alone
    counts: str = BUILDINGS
    modern: bool = False  # a grade of the modern damage surveys
    whole: bool = False  # may stand without a figure, and then means every house


_FALL = "(?:相?[潰倒]|つぶ|たお|たを)"
_ENDING = "(?:れ|ま)?(?:家屋|家(?!中)|屋(?!敷))?(?:戸?数(?!多|不|知))?"
EVERY = "(?:不残|残らず|悉く?|悉皆|ことごとく|全戸|すべて|全て)(?:之?家[居屋]?[はがも]?)?"
_TALLY = "(?:[人者]|之者|之もの)?(?:数(?!多|不|知))?"

# The first pattern that matches wins, so a longer word comes before the words inside it.
LABELS = (
    Label(f"(?:潰家?|半潰)同[様前然]|{_FALL}れ?(?:掛|懸|かか)り?家?|[大中小不]潰{_ENDING}", None),
    Label("潰れ?百姓(?!家)", None),  # a household that went bankrupt
    Label(f"全半[壊潰]{_ENDING}|(?:[全半大]|一部損?|損)壊{_ENDING}", None, modern=True),
    Label(f"(?:半[焼流]失?|[大中小半]破損?|破損|[大中小半]?[損痛傷傾](?![人者死])[しじみき]?|浸水"
          f"|[汐潮]入|埋没|無難|無事){_ENDING}", None),
    Label(f"(?<![過大])半{_FALL}{_ENDING}", "half_collapsed"),
    Label(f"(?:皆|総|{EVERY}){_FALL}壊?{_ENDING}", "collapsed", whole=True),
    Label(f"(?:[本丸全]潰|倒[潰壊]|[押震揺打]り?潰|(?<![転顚顛面]){_FALL}|崩れ?(?=家)){_ENDING}",
          "collapsed"),
    Label(f"(?:{EVERY})?(?:焼失|類焼|焼亡|全焼|丸焼|焼(?![死山津野])け?){_ENDING}", "burnt"),
    Label(f"(?:{EVERY})?(?:流失|流出|流亡|流さ?れ|流(?=家)){_ENDING}", "washed_away"),
    Label("総?(?:家数|竈数|戸数|軒数|世帯数)|総(?:家|竈)高?|全戸数", "households"),
    Label(f"(?:死傷|怪我(?!死(?![人者]))|[けヶ]が|負傷|[重軽]傷|傷(?=[人者])|手負|行[方衛]不[明知]|存命"
          f"|半死(?:半生)?|[病餓飢凍]死){_TALLY}|総?人[数別口]", None, PEOPLE),
    Label(f"(?:(?:怪我|[即則圧溺焼流水横変震押])死(?:失|亡)?|死[失亡去]|人死(?![失亡去者])|相果|亡くな|死(?!骸)){_TALLY}",
          "deaths", PEOPLE),
)  # fmt: skip

# What a figure may be a count of: the record's structures, and animals.
NOUNS = {
    "house": "(?:百姓|町|民|人|居|住|本|借|貸)家(?:屋)?|家屋敷?|家居|居宅|住宅|住居|[本母]屋"
    "|家(?![中来内族老])|竈",
    "storehouse": "土蔵",
    "temple": "寺院|本堂|(?<![堂宮社])寺(?![社堂])",
    "shrine": "神社|拝殿",
    "other": "非住家|[社寺出隠下空明添脇小長建]家|物置|水車|雪隠|[番役会]所|本陣|庫裏|建物|屋敷"
    "|高札場|鳥居|石垣|灯籠|石塔|[蔵庫堂宮社寺門塀橋厩櫓船舟屋場壁堤]",
    "animal": "人[牛馬畜]+|[牛馬犬猫鶏]",
}

UNITS = {
    BUILDINGS: "戸前|[軒戸棟竈宇]|世帯|[ヶかけ]?[所寺]",
    PEOPLE: "人|名(?!主)",
    OTHER_THINGS: "[疋匹頭艘基]",
}
HOUSE_UNITS = ("軒", "戸", "竈", "世帯")

TOTAL = (
    f"〆(?!切)|都合|[総合小]計|総[〆数]|(?<![場具見割掛{NUMERALS}])[合計](?:せて?|わせて|而|て)?"
)
# Words that may stand between a figure and its label.
FILLER = (
    "之[儀義分]|少々に[て而]|わずか|僅か?|纔か?|漸く?|男女|老若|百姓|家中|町方|并に?|及び|並びに"
    "|した|する|いたし|致し|仕|候|之?者|[はもがを之にて而等共茂迄御・:=( ]"
)

# 無難 and 無数 deny nothing, and 少なからず and 間もなく are no denials either.
NONE = (
    r"(?:一切|一向|更に|決して|[一壱][軒人]も)?\s?"
    r"(?:無\s?(?:之|御?\s?座|[しくかい])|無(?!\S)|(?<![少間])な(?:[しくい]|かつ)|これな|之な[しく]"
    r"|御座な[しく]|皆無|あらず|ありません|出なかつ)"
)
UNHARMED = r"無\s?[事難]|別\s?[条儀]\s?[も之は]?\s?(?:無|な)|無\s?御?別[条儀]"
