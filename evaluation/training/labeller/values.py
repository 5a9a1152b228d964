"""Values for the slots of styles.py: drawn from the training rows and words.py, or made up."""

from collections import defaultdict
from collections.abc import Callable
from random import Random

from evaluation.training.labeller import words
from evaluation.training.labeller.labelled import Example
from evaluation.training.labeller.people import hanzi, name_list
from evaluation.training.labeller.titles import made_up_title

_SMALL_WORDS = frozenset(["a", "an", "and", "as", "at", "by", "for", "from", "in", "of", "on", "the", "to", "with"])


class Values:
    def __init__(self, random: Random, examples: list[Example], families: list[str]) -> None:
        self._random = random
        self._families = sorted({family for family in families if family.istitle() and family[0] < "ɐ"})
        self._pools = _pools(examples)
        self._slots = self._makers()

    def fill(self, slot: str) -> tuple[str, str | None]:
        """The slot's text, and its field."""
        name, _, style = slot.partition(":")
        if style:
            return name_list(self._random, self._families, style, are_editors=name == "editor"), name
        field, make = self._slots[name]
        return make(), field

    def _makers(self) -> dict[str, tuple[str | None, Callable[[], str]]]:
        random, pools = self._random, self._pools

        def one_of(*lists: list[str]) -> Callable[[], str]:
            return lambda: random.choice(random.choice(lists))

        def joined(*lists: list[str]) -> Callable[[], str]:
            return lambda: "".join(one_of(choices)() for choices in lists)

        def number(lowest: int, *highest: int) -> Callable[[], str]:
            return lambda: str(random.randint(lowest, random.choice(highest)))

        def dated(*cues: str) -> str:
            day, month, year = number(1, 28)(), random.choice(words.MONTHS[:23]), number(1998, 2025)()
            forms = [f"{day} {month} {year}", f"{month} {day}, {year}", f"{year}-{random.randint(1, 12):02}-{day:0>2}"]
            return random.choice(cues) + random.choice(forms)

        def ideographs(kind: str) -> str:
            return hanzi(random, 2, 4) + random.choice(words.HANZI_ENDINGS[kind])

        def translators() -> str:
            return name_list(random, self._families, "given_family", are_editors=True)

        def digits(count: int) -> str:
            return "".join(random.choices("0123456789", k=count))

        def subject() -> str:
            return " ".join(random.choices(pools["subject"], k=random.choice([1, 1, 2]))).title()

        def institution() -> str:
            place = random.choice(words.PLACES).partition(",")[0]
            return random.choice(words.INSTITUTIONS).format(place=place, subject=subject())

        def capitals() -> str:
            return "".join(random.choices("ACDEFHIMNOPRSTUV", k=random.randint(3, 5)))

        def organisation() -> str:
            acronym = capitals()
            named = random.choice(words.ORGANISATION_FORMS).format(subject())
            return random.choice(
                [*random.choices(words.ORGANISATIONS, k=4), acronym, named, named, f"{named} ({acronym})"]
            )

        def publisher() -> str:
            first, second = random.choices(self._families, k=2)
            ending = random.choice(
                ["", "", " Press", " Books", " Publishing", " & Co.", f" & {second}", f" and {second}"]
            )
            return random.choice([first, subject()]) + ending

        known_publisher = one_of(words.PUBLISHERS, pools["publisher"])
        usual_issues = [str(issue) for highest in (4, 4, 4, 4, 12, 12, 24) for issue in range(1, highest + 1)]
        return {
            "title": ("title", self._title),
            "other_title": ("other", self._book),
            "book": ("title", self._book),
            "collection": ("container", lambda: self._book() if random.random() < 0.7 else one_of(pools["meeting"])()),
            "meeting": ("container", one_of(pools["meeting"])),
            "journal": ("container", self._journal),
            "abbreviated": ("container", one_of(pools["abbreviated"])),
            "astro": ("container", one_of(words.ASTRO)),
            "physics": ("container", one_of(words.PHYSICS, words.PHYSICS, pools["abbreviated"])),
            "series": ("container", one_of(words.SERIES)),
            "newspaper": ("container", one_of(words.NEWSPAPERS)),
            "organisation": ("author", organisation),
            "publisher": ("publisher", lambda: random.choice([publisher, *[known_publisher] * 4])()),
            "institution": ("publisher", lambda: random.choice([institution, one_of(pools["university"])])()),
            "book_series": ("container", lambda: random.choice(words.BOOK_SERIES).format(subject())),
            "foreign_thesis": ("note", one_of(words.FOREIGN_THESES)),
            "foreign_university": ("publisher", joined(["Université ", "Université de "], words.FOREIGN_PLACES)),
            "format": ("note", one_of(words.FORMATS)),
            "director": ("other", translators),
            "first_year": (None, number(1750, 1970)),
            "reprint": ("note", lambda: f"Original work published {number(1750, 1990)()}"),
            "two_digits": (None, lambda: f"{random.randint(1, 12):02}"),
            "small_volume": ("volume", number(1, 4, 12)),
            "serial_issue": ("issue", number(1, 12, 99, 900)),
            "roman_volume": ("volume", joined(["", "X", "XX", "XL", "LX"], ["II", "IV", "VI", "IX"])),
            "acronym": ("container", lambda: capitals() + one_of(["", "", "", " '98", " 2012", "'05"])()),
            "patent": ("note", lambda: joined(["US", "U.S.", "European"], [" Patent ", " Patent No. "])() + digits(7)),
            "roman": ("pages", one_of(["ix", "xi", "xiv", "xxii", "vii-xii"])),
            "university": ("publisher", one_of(pools["university"])),
            "place": ("location", one_of(words.PLACES, pools["location"])),
            "foreign_title": ("title", self._foreign_title),
            "foreign_book": ("title", self._foreign_title),
            "foreign_collection": ("container", self._foreign_title),
            "foreign_journal": ("container", one_of(words.FOREIGN_JOURNALS)),
            "foreign_place": ("location", one_of(words.FOREIGN_PLACES)),
            "foreign_publisher": ("publisher", one_of(words.FOREIGN_PUBLISHERS)),
            "french_series": ("note", one_of(words.FRENCH_SERIES)),
            "hanzi_title": ("title", lambda: hanzi(random, 5, 22)),
            "hanzi_journal": ("container", lambda: ideographs("journal")),
            "hanzi_publisher": ("publisher", lambda: ideographs("publisher")),
            "hanzi_place": ("location", one_of(words.HANZI_PLACES)),
            "year": ("year", lambda: str(2026 - min(int(random.expovariate(1 / 28)), 300))),
            "other_year": (None, number(1998, 2025)),
            "month": (None, one_of(words.MONTHS)),
            "day": (None, number(1, 28)),
            "days": (None, lambda: f"{number(1, 14)()}-{number(15, 30)()}"),
            "volume": ("volume", self._volume),
            "lettered_volume": ("volume", lambda: random.choice("ABBCDDE") + self._volume()),
            "issue": ("issue", one_of(*[usual_issues] * 12, pools["issue"])),
            "monthly": ("container", one_of(["JHEP", "JHEP", "JCAP", "J. High Energy Phys."])),
            "month_issue": ("issue", lambda: f"{random.randint(1, 12):02}"),
            "month_volume": ("volume", lambda: f"{random.randint(0, 19):02}{random.randint(1, 12):02}"),
            "padded": ("pages", lambda: f"{random.randint(1, 190):03}"),
            "page": ("pages", self._page),
            "pages": ("pages", self._pages),
            "other_page": (None, number(1, 900)),
            "extent": ("pages", number(60, 700)),
            "article": ("other", number(100, 9999, 9999999)),
            "code": ("other", lambda: one_of(["", "JAPIAU ", "PII S", "ISSN "])() + f"00{digits(2)}-{digits(4)}"),
            "edition": ("note", one_of(words.EDITIONS)),
            "thesis": ("note", one_of(words.THESES)),
            "report": ("note", lambda: one_of(words.REPORTS)() + one_of([" ", " No. ", " TR-"])() + digits(2)),
            "status": ("note", one_of(words.STATUSES)),
            "language": ("note", lambda: f"in {one_of(['Russian', 'Chinese', 'German', 'Japanese', 'French'])()}"),
            "medium": ("note", one_of(words.MEDIA)),
            "paper_at": ("note", one_of(["Paper presented at the", "Presented at", "Poster presented at the"])),
            "access": ("note", lambda: dated("Accessed ", "Accessed on ", "Retrieved ", "Epub ", "Consulté le ", "")),
            "translator": ("other", lambda: one_of(["Trans. ", "Translated by ", "trans. "])() + translators()),
        }  # fmt: skip

    def _title(self) -> str:
        random = self._random
        if random.random() < 0.2:
            return self._book()
        title = random.choice(self._pools["title"])
        if random.random() < 0.08:
            title += random.choice([": ", ". ", "? ", ". II. ", " - "]) + self._book(subtitled=0)
        elif random.random() < 0.07:
            year, place = random.randint(1850, 2015), random.choice(self._pools["location"])
            title += random.choice(
                [f", {place}", f" in {place}", f", {year}", f", {year}-{year + 7}", f" ({place})", "?"]
            )
        return _in_title_case(title) if random.random() < 0.25 else title

    def _book(self, subtitled: float = 0.25) -> str:
        """Real titles of books are few, so most are the opening words of an article's."""
        random = self._random
        if subtitled and random.random() < 0.45:
            title = made_up_title(random, self._families, self._pools["subject"])
            return _in_title_case(title) if random.random() < 0.7 else title
        if random.random() < 0.4:
            title = random.choice(self._pools["book"])
        else:
            kept = random.choice(self._pools["title"]).split()[: random.randint(1, 7)]
            while len(kept) > 1 and kept[-1].lower() in _SMALL_WORDS:
                kept.pop()
            title = random.choice(["", "", "", "", "The ", "A ", "The Handbook of "]) + " ".join(kept).rstrip(",:;.")
            if random.random() < 0.12:
                title += f"{random.choice([', ', ' and ', ' in '])}{random.choice(self._families)}"
        if random.random() < subtitled:
            title += random.choice([": ", ": ", ": ", ": ", ". ", ", "]) + self._book(subtitled=0)
        if random.random() < 0.04:
            start = random.randint(1500, 1960)
            title += f"{random.choice([',', '', ','])} {start}{random.choice('-–')}{start + random.randint(3, 60)}"
        return _in_title_case(title) if random.random() < 0.65 else title

    def _journal(self) -> str:
        random = self._random
        if random.random() < 0.8:
            journal = random.choice(self._pools["journal"])
            return journal.capitalize() if random.random() < 0.06 and "." not in journal else journal
        subject = _in_title_case(" ".join(random.choices(self._pools["subject"], k=random.randint(1, 2))))
        other = random.choice(self._pools["subject"]).title()
        forms = (
            "Journal of {}",
            "{} Review",
            "{} Quarterly",
            "{} Studies",
            "{}",
            "{} and {}",
            "{} & {}",
            "The {} Journal",
        )
        return random.choice(forms).format(subject, other)

    def _foreign_title(self) -> str:
        random = self._random
        if random.random() < 0.3:
            return random.choice(self._pools["foreign"])
        articles, nouns, adjectives, joiners = random.choices(words.LANGUAGES, [3, 1, 1])[0]

        def sentence() -> str:
            chosen = []
            for place in range(random.randint(1, 3)):
                chosen += [random.choice(joiners)] * (place > 0) + [random.choice(articles)] * (random.random() < 0.5)
                chosen += [random.choice(nouns)] + [random.choice(adjectives)] * (random.random() < 0.35)
            text = " ".join(chosen).replace("' ", "'")
            return text[0].upper() + text[1:]

        title = sentence()
        if random.random() < 0.4:
            title += random.choice([". ", ". ", " : ", ": ", ", ", " ? "]) + sentence()
        if random.random() < 0.08:
            start = random.randint(800, 1970)
            title += random.choice([", {}-{}", " ({}-{})", " {}-{}"]).format(start, start + random.randint(3, 50))
        return title

    def _volume(self) -> str:
        random = self._random
        volume = random.randint(
            1, random.choice([20, 60, 60, 150, 150, 700, 950, 950 if random.random() < 0.7 else 9000])
        )
        return f"{volume}-{volume + 1}" if random.random() < 0.015 else str(volume)

    def _page(self) -> str:
        random = self._random
        page = str(random.randint(1, random.choice([60, 300, 900, 900, 2100, 5000])))
        odd = [f"L{page[:3]}", f"A{page[:3]}", f"e{page}", f"{random.randint(10000, 249999):06}", f"{page[:2]:0>3}"]
        return random.choice([*odd, *odd[:4], f"{page}{random.choice('cPL')}"]) if random.random() < 0.3 else page

    def _pages(self) -> str:
        random = self._random
        first = random.randint(1, random.choice([100, 400, 900, 2500]))
        last = str(first + random.randint(1, 35))
        last = last[-2:] if random.random() < 0.2 else last
        prefix = random.choice("SLRKe") if random.random() < 0.03 else ""
        return f"{prefix}{first}{random.choices(['-', '–', '--', ' - ', '?'], [50, 42, 3, 3, 2])[0]}{prefix}{last}"


def _pools(examples: list[Example]) -> dict[str, list[str]]:
    pools = defaultdict(set)
    for example in examples:
        if max(example.text) > "\u2e80" or " ," in example.text or " ." in example.text:
            continue
        first = {field: example.text[start:end] for start, end, field in reversed(example.spans)}
        if title := first.get("title"):
            pools["book" if "publisher" in first and "container" not in first else "title"].add(title)
            if {"des", "du", "les", "und", "der", "della", "del", "la"} & set(title.split()):
                pools["foreign"].add(title)
        if container := first.get("container"):
            if "volume" not in first:
                pools["meeting"] |= {container} if container.count(" ") > 1 else set()
            elif "." in container:
                pools["abbreviated"].add(container + "." * (len(container.split()[-1]) in range(2, 8)))
                pools["journal"].add(container + "." * (len(container.split()[-1]) in range(2, 8)))
            else:
                pools["journal"].add(container)
        for field in first.keys() & {"publisher", "location", "issue"}:
            pools[field].add(first[field])
    pools["university"] = {name for name in pools["publisher"] if "Univ" in name and "Press" not in name}
    pools["subject"] = {word for title in pools["book"] for word in title.split() if word.isalpha() and len(word) > 4}
    return {name: sorted(values) for name, values in pools.items()}


def _in_title_case(title: str) -> str:
    first, *others = title.split()
    return " ".join([first, *(word if word in _SMALL_WORDS else word[0].upper() + word[1:] for word in others)])
