"""Labelled references made from styles.py, some of them damaged as scans and PDFs damage text."""

import re
from collections.abc import Iterator
from random import Random

from evaluation.training.labeller.labelled import Example
from evaluation.training.labeller.styles import STYLES
from evaluation.training.labeller.values import Values
from evaluation.training.labeller.wider_styles import WIDER_STYLES
from evaluation.training.ocr import scanned
from refpipe.parsing.labeller.lexicon import WORD_CLASSES

Stretches = list[tuple[str, str | None]]  # text, and its field if it has one

_CHOICE = re.compile(r"<([^<>]*)>")
_SLOT = re.compile(r"\{([a-z_:]+)\}")
_NAMED = ("author", "editor", "title", "container", "publisher", "location")
_SCANNED = {"astronomy": 0.35, "astronomy books": 0.25, "physics": 0.15}


def generate(count: int, real: list[Example], families: list[str], seed: int = 1) -> Iterator[Example]:
    """The words come from `real`, so that a held-back row lends nothing to a model that is scored on it."""
    random = Random(seed)
    values = Values(random, real, families)
    styles = STYLES | WIDER_STYLES
    for name in random.choices(list(styles), [share for share, _ in styles.values()], k=count):
        stretches = _written(random, values, random.choice(styles[name][1]))
        if random.random() < 0.25:
            stretches = [(_unfamiliar(random, text) if field in _NAMED else text, field) for text, field in stretches]
        if random.random() < _SCANNED.get(name, 0.03):
            stretches = [(scanned(text, 0.05, random), field) for text, field in stretches]
        elif random.random() < 0.05:
            stretches = [(_from_pdf(random, text), field) for text, field in stretches]
        elif random.random() < 0.01:
            stretches = [(text.upper(), field) for text, field in stretches]
        yield _example(stretches)
    for example in real:
        if max(example.text) < "\u2e80":
            yield _example(_reworded(random, values, example))


def _reworded(random: Random, values: Values, example: Example) -> Stretches:
    """A real reference with another title and journal, so that its form is learned and not its words."""
    slots = {"title": "title", "container": "journal"} if example.values("volume") else {"title": "title"}
    if not example.values("container"):
        slots = {"title": "book"}
    stretches: Stretches = []
    done = 0
    for start, end, field in example.spans:
        slot = slots.pop(field, None)
        text = values.fill(slot)[0].rstrip(".") if slot and random.random() < 0.8 else example.text[start:end]
        stretches += [(example.text[done:start], None), (text, field)]
        done = end
    return [*stretches, (example.text[done:], None)]


def _written(random: Random, values: Values, template: str) -> Stretches:
    while "<" in template:
        template = _CHOICE.sub(
            lambda hit: random.choice(hit[1].split("|") if "|" in hit[1] else [hit[1], ""]), template
        )
    stretches: Stretches = []
    for place, item in enumerate(_SLOT.split(template)):
        text, field = values.fill(item) if place % 2 else (item, None)
        if stretches and text.startswith(".") and stretches[-1][0].endswith((".", "?", "!")):
            text = text[1:]
        stretches += [(text, field)] if text else []
    return stretches


def _unfamiliar(random: Random, text: str) -> str:
    """With words that no model knows, as in another subject or language, so that it must go by form and cues."""

    def shuffled(word: re.Match[str]) -> str:
        if word[0].lower() in WORD_CLASSES or random.random() < 0.4:
            return word[0]
        return word[0][0] + "".join(random.sample(word[0][1:], len(word[0]) - 1))

    return re.sub(r"[A-Za-z][a-z]{4,}", shuffled, text)


def _from_pdf(random: Random, text: str) -> str:
    text = re.sub(r"(?<=[a-z]{3})(?=[a-z]{3})", lambda _: "- " * (random.random() < 0.02), text)
    return re.sub(r"[,.:()] ?", lambda hit: random.choices([hit[0], hit[0][0], f" {hit[0]}"], [7, 2, 1])[0], text)


def _example(stretches: Stretches) -> Example:
    """As in the labelled sets, a span leaves out the punctuation at its edges."""
    text, spans = "", []
    for stretch, field in stretches:
        if field and (bare := stretch.rstrip(" .,")):
            spans.append((len(text), len(text) + len(bare), field))
        text += stretch
    return Example(text, spans)
