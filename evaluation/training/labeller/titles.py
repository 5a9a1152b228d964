"""Made-up titles of the humanities and social sciences, which the labelled sets for training nearly lack."""

from collections.abc import Sequence
from random import Random

from evaluation.training.labeller import words

_NOUNS = """history culture society politics power language identity memory religion art music literature theory
    philosophy empire war peace women gender race class nation state law justice freedom democracy capitalism labor
    education learning teaching school children family community city nature science technology media knowledge
    mind body self reason faith church revolution reform change crisis modernity tradition myth ritual narrative
    poetry fiction film theatre design architecture landscape trade money work health violence ethics practice policy
    development management leadership research psychology economics life death love time space world people god
    studies review journal press university report society conference letters books times library museum""".split()  # noqa: SIM905
_ADJECTIVES = """social political cultural modern early medieval ancient american english british european global new
    public urban critical human moral natural visual popular colonial christian roman greek digital qualitative
    historical economic black lost hidden great last secret international national contemporary""".split()  # noqa: SIM905
_REGIONS = words.listed("""
    America; Europe; England; France; Germany; China; India; Africa; Japan; Britain; Latin America; the United States;
    the Middle Ages; the Twentieth Century; the Renaissance; Late Antiquity; New York; London; Paris; Rome; Canada
""")
_HEADS = words.listed("""
    {n}; {a} {n}; {a} {n}; the {a} {n}; {n} and {n}; {n} and {n}; the {n} of {n}; the {n} of {a} {n}; {n} in {r};
    {n}, {n}, and {n}; {n}, {n} and {a} {n}; {n} and the {n} of {n}; {a} {n} in {r}; a {a} {n}; on {n}; the {n};
    {p}; {p} and the {a} {n}; {p}'s {n}; the {n} of {p}; what is {n}?; why {n} matters; from {n} to {n}; {n} & {n};
    an introduction to {a} {n}; the {a} {n} of {r}; “{a} {n}” and {n}; the ‘{a}’ {n}; {n} after {y}; {a} {n} ({y}-{z});
    handbook of {a} {n}; the {n} of St. {g}; Mr. {g} and the {n}; {n} vs. {n}; {n} in the U.S.; {n} 2.0; {n} {y}
""")
_SUBTITLES = words.listed("""
    a {n}; a {a} {n}; an introduction; a reader; essays on {n} and {n}; studies in {a} {n}; {n} and {n} in {r};
    {n}, {n}, and {n} in {r}; {n}, {n} and the {a} {n}; the {n} of {n} in {r}; a guide to {n}; the case of {r};
    {n} in {r}, {y}-{z}; {r}, {y}–{z}; {n} and {n} ({y}-{z}); theory and practice; selected writings, {y}-{z};
    from {p} to {p}; a biography; essays in honor of {p}; how {n} made the {a} {n}; {a} perspectives; the {a} {n};
    {n} from {y} to the present; a study of {a} {n}; toward a {a} {n}
""")


def made_up_title(random: Random, families: Sequence[str], subjects: Sequence[str]) -> str:
    """In sentence case. `subjects` are further nouns."""

    def filled(form: str) -> str:
        start = random.choice([random.randint(300, 1500), random.randint(1500, 1990), random.randint(1800, 1990)])
        makers = {
            "n": lambda: random.choice(_NOUNS if random.random() < 0.6 else subjects).lower(),
            "a": lambda: random.choice(_ADJECTIVES),
            "r": lambda: random.choice(_REGIONS),
            "g": lambda: random.choice(words.GIVEN_NAMES),
            "p": lambda: f"{random.choice([*words.GIVEN_NAMES, 'T. S.', 'J.', 'John F.'])} {random.choice(families)}",
            "y": lambda: str(start),
            "z": lambda: str(start + random.randint(3, 120)),
        }
        first, *others = form.split("{")
        text = first + "".join(makers[other[0]]() + other[2:] for other in others)
        return text[0].upper() + text[1:]

    title = filled(random.choice(_HEADS))
    if random.random() < 0.55:
        joiner = " " if title.endswith("?") else random.choices([": ", ". ", " : ", ", ", " - "], [30, 5, 2, 1, 1])[0]
        title += joiner + filled(random.choice(_SUBTITLES))
    return title
