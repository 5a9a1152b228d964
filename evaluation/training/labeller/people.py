"""Generated lists of names, in each of the ways that styles print them."""

from random import Random

from evaluation.training.labeller import words

# For each style: how the first name is written, how the others are, what stands between them, and before the last.
_STYLES = {
    "family_initials": (["{family}, {dotted}", "{family}, {dotted}", "{family} {dotted}"], None, ", ", None),
    "initials_family": (["{dotted} {family}"], None, ", ", None),
    "given_family": (["{given} {family}"], None, ", ", [" and ", ", and ", ", "]),
    "family_given": (["{family}, {given}"], ["{given} {family}"], ", ", [", and ", " and "]),
    "family_given_all": (["{family}, {given}"], None, "; ", ["; ", " & ", " and ", "/"]),
    "first_inverted": (["{family}, {dotted}"], ["{dotted} {family}"], ", ", [", and ", " and ", " & "]),
    "vancouver": (["{family} {bare}"], None, ", ", [", "]),
    "bare_initials": (["{bare} {family}", "{family}, {bare}"], None, ", ", None),
    "semicolons": (
        ["{family}, {dotted}", "{family}, {dotted}", "{dotted} {family}"],
        None,
        "; ",
        ["; ", "; ", "; and "],
    ),
    "spaced": (["{family} {spaced}"], None, ", ", [" and "]),
    "scopus_old": (["{family}, {tight}"], None, ", ", [", "]),
    "scopus_new": (["{family} {tight}"], None, ", ", [", "]),
    "bracketed": (["{family} ({dotted})", "{upper} ({dotted})", "{upper} ({given})"], None, ", ", [", ", " et "]),
    "one_name": (["{family}"], None, ", ", [" and ", " & "]),
    "full_stops": (["{upper}, {given}", "{upper} {given}"], None, ". ", [". "]),
    "capitals": (
        ["{upper} {given}", "{upper}, {given}", "{upper} {dotted}", "{upper}, {dotted}", "{family} {given}"],
        None,
        ", ",
        [" et ", ", ", " ; ", " & "],
    ),
}
_RARE = ("bracketed", "full_stops", "one_name")
_USUAL = (*["family_initials"] * 5, "family_given", "family_given", "initials_family", "first_inverted")
_ANY = (*(style for style in _STYLES if style not in _RARE), *_USUAL)
_WITH_COLLABORATIONS = ("family_initials", "initials_family")


def name_list(random: Random, families: list[str], style: str, *, are_editors: bool) -> str:
    if style == "hanzi":
        names = [random.choice(words.HANZI_FAMILIES) + hanzi(random, 1, 2) for _ in range(random.randint(1, 3))]
        return ", ".join(names) + random.choice(["", "", ", 等"])
    style = random.choice(_ANY) if style == "any" else style
    first_forms, other_forms, between, before_last = _STYLES[style]
    first_form = random.choice(first_forms)
    other_form = random.choice(other_forms) if other_forms else first_form
    most = 3 if are_editors or "given" in first_form else 7
    count = random.choice([1, 1, 1, 2, 2, 3, random.randint(1, most)])
    gap = random.choice([" ", " ", ""])
    names = [(other_form if place else first_form).format(**_person(random, families, gap)) for place in range(count)]
    if random.random() < 0.1:
        text = between.join(names) + random.choice([" et al.", ", et al.", ", et al"])
    elif count > 1:
        last = random.choice(before_last or [", ", " and ", ", and ", " & ", ", & "])
        text = between.join(names[:-1]) + last + names[-1]
    else:
        text = names[0]
    if style in _WITH_COLLABORATIONS and not are_editors and random.random() < 0.05:
        group = f"{random.choice(words.COLLABORATIONS)} {random.choice(['Collaboration', 'collaboration', 'Team'])}"
        text = random.choice([group, f"{group} et al.", f"{group}, {text}", f"{text} ({group})", f"{text} [{group}]"])
    return text


def hanzi(random: Random, fewest: int, most: int) -> str:
    return "".join(random.choices(words.HANZI, k=random.randint(fewest, most)))


def _person(random: Random, families: list[str], gap: str) -> dict[str, str]:
    letters = random.choices("AABCCDDEFGHJJJKLMMMNPRRSSTVWY", k=random.choice([1, 1, 1, 2, 2, 2, 3]))
    family = random.choice(words.FAMILY_NAMES if random.random() < 0.06 else families)
    given = random.choice(words.GIVEN_NAMES) + random.choice(
        ["", "", "", "", f" {letters[0]}.", f" {letters[0]}.", f" {random.choice(words.GIVEN_NAMES)}"]
    )
    if random.random() < 0.08:
        family = random.choice(words.CHINESE_FAMILIES)
        given = random.choice(["", "-"]).join(random.choices(words.SYLLABLES, k=random.randint(1, 2))).title()
    dotted = (gap if random.random() < 0.93 else "-").join(f"{letter}." for letter in letters)
    if random.random() < 0.012:
        family += random.choice([" Jr.", ", Jr.", " III"])
    forms = {"dotted": dotted, "tight": dotted.replace(" ", ""), "bare": "".join(letters)}
    return forms | {"family": family, "spaced": " ".join(letters), "upper": family.upper(), "given": given}
