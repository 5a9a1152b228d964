"""Invented papers, and a small typesetter that sets them as PDFs in many layouts."""

import io
import random
from dataclasses import dataclass, field

from reportlab.lib.utils import simpleSplit
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

FONT, BOLD = "Times-Roman", "Times-Bold"
WIDTH, HEIGHT, MARGIN, GUTTER = 595, 842, 60, 18
FAMILIES = ["Varga", "Okafor", "Lindqvist", "Müller", "Ito", "Haddad", "Nowak", "Castellanos", "O'Brien", "Petrov"]
GIVEN = ["Paula", "Nils", "Amara", "Kenji", "Ines", "Tomas"]
WORDS = ["tidal", "dune", "growth", "sediment", "marsh", "erosion", "storm", "inlet", "transport", "grain", "shore"]
JOURNALS = ["Journal of Coastal Research", "Marine Geology", "Estuaries and Coasts", "Sedimentology"]
SENTENCES = [
    "We show that the {} is robust when the {} is left out (Varga et al., 2004; Ito, 1999).",
    "As Nowak (2011) has argued, the {} cannot be explained by {} alone [3, 4].",
    "The mean {} rose from 12.4 to 17.9 between 1990 and 2005, as the {} did.",
    "Okafor, Ito and Haddad (2015) report a similar {} for each {}.",
]
STYLES = {
    "apa": "{family}, {initial}., & {other}, K. ({year}). {title}. {journal}, {volume}(2), {page}-{last}.",
    "vancouver": "{family} {initial}, {other} KL. {title}. {journal}. {year};{volume}:{page}-{last}.",
    "acl": "{given} {family} and Ada {other}. {year}. {title}. In {journal}, pages {page}-{last}.",
    "physics": "{initial}. {family} and K. {other}, {journal} {volume}, {page} ({year}).",
    "german": "{family}, {given}/{other}, Ada ({year}): {title}. In: {journal} {volume}, S. {page}-{last}.",
    "note": "{given} {family}, {title} (Leiden: Brill, {year}), {page}.",
}


def references(style, count, seed=0):
    pick = random.Random(seed)

    def one():
        given, page = pick.choice(GIVEN), pick.randint(1, 900)
        family, other = pick.sample(FAMILIES, 2)
        title = " ".join(pick.choices(WORDS, k=pick.randint(3, 16))).capitalize()
        numbers = {"year": pick.randint(1980, 2018), "volume": pick.randint(1, 90), "page": page, "last": page + 9}
        names = {"family": family, "other": other, "given": given, "initial": given[0]}
        return STYLES[style].format(title=title, journal=pick.choice(JOURNALS), **names, **numbers)

    return [one() for _ in range(count)]


def prose(count, seed=0):
    pick = random.Random(seed)
    return [
        " ".join(each.format(*pick.sample(WORDS, 2)) for each in pick.choices(SENTENCES, k=5)) for _ in range(count)
    ]


@dataclass
class Paper:
    columns: int = 1
    leading: float = 1.2
    head: str = "Journal of Dunes 12 (2019) 45-67"
    numbers_lines: bool = False
    is_drawn_by_rows: bool = False
    is_sideways: bool = False
    pages: list = field(default_factory=lambda: [[]])
    column: int = 0
    y: float = MARGIN + 20
    lines: int = 0

    @property
    def width(self):
        return (WIDTH - 2 * MARGIN + GUTTER) / self.columns - GUTTER

    @property
    def left(self):
        return MARGIN + self.column * (self.width + GUTTER)

    def put(self, text, x, y, size=10, font=FONT):
        self.pages[-1].append((y, x, text, size, font))

    def next_column(self):
        self.column, self.y = (self.column + 1) % self.columns, MARGIN + 20
        if not self.column:
            self.pages.append([])

    def paragraph(self, text, size=10, font=FONT, first=0, rest=0, gap=0, label=None, is_raised=False):
        """A line break in the text is kept."""
        self.y += gap
        for at, line in enumerate(simpleSplit(text, font, size, self.width - max(first, rest))):
            if self.y > HEIGHT - MARGIN - 20:
                self.next_column()
            self.y += self.leading * size
            self.lines += 1
            if self.numbers_lines:
                self.put(str(self.lines), self.left - 6 - stringWidth(str(self.lines), FONT, 6), self.y, 6)
            if label and not at:
                self.put(label, self.left, self.y - 3 * is_raised, size - 3 * is_raised)
            self.put(line, self.left + (rest if at else first), self.y, size, font)
        return self

    def heading(self, text, size=12):
        return self.paragraph(text, size, BOLD, gap=12)

    def text(self, count, seed=0):
        for paragraph in prose(count, seed):
            self.paragraph(paragraph, first=12)
        return self

    def front(self, title="Dune growth on tidal coasts", authors="Paula L. Varga and Nils Okafor"):
        return self.paragraph(title, 16, BOLD).paragraph(authors, 11, gap=8).heading("1 Introduction")

    def entries(self, texts, label=None, **layout):
        for number, text in enumerate(texts, 1):
            self.paragraph(text, **{"size": 9} | layout, label=label and label.format(number))
        return self

    def table(self):
        self.paragraph("Table 2: Dunes in 2014, after Ito et al. (2004).", 9, gap=20)
        for row in ("Site Height Width", "Ito (2015) 81.2 77.0", "North 70.1 66.3", "South 7.5 6.1"):
            self.paragraph(row, 9, first=60)
        self.y += 20
        return self

    def footnotes(self, notes):
        """Ends the page with them. A note without a number goes on from the page before."""
        self.y = HEIGHT - MARGIN - 130
        for number, text in notes:
            self.paragraph(text, 8, first=9 if number else 0, label=number and str(number), is_raised=True)
        self.next_column()
        return self

    def pdf(self, title=None, stamp=None, **options):
        file = io.BytesIO()
        canvas = Canvas(file, (HEIGHT, WIDTH) if self.is_sideways else (WIDTH, HEIGHT), invariant=True, **options)
        canvas.setTitle(title or "Microsoft Word - draft.doc")
        for number, page in enumerate(filter(None, self.pages), 1):
            if self.is_sideways:
                canvas.transform(0, 1, -1, 0, HEIGHT, 0)
            furniture = [(40, MARGIN, self.head, 8, FONT), (HEIGHT - 35, WIDTH / 2, str(44 + number), 9, FONT)]
            for y, x, text, size, font in (sorted(page) if self.is_drawn_by_rows else page) + furniture:
                canvas.setFont(font, size)
                canvas.drawString(x, HEIGHT - y, text)
            if stamp and number == 1:
                canvas.rotate(90)
                canvas.setFont(FONT, 20)
                canvas.drawString(250, -30, stamp)
            canvas.showPage()
        canvas.save()
        return file.getvalue()
