"""Things that people cite and that catalogues of publications do not hold."""

import re

from refpipe.check.cited import Cited
from refpipe.check.fields.venues import is_meeting

_LAW = "a law or a ruling"
# Each is a form of citing, and not a topic that a paper's title could name.
_FORMS = {
    _LAW: r"""\b\d+\ (U\.?\ ?S\.?\ ?C|C\.?F\.?R)\b|§|\bPub(lic|\.)\ L(aw|\.)|\b\d+\ Stat\.\ \d
        |\b(Regulation|Directive|Decision|Verordnung|Richtlinie)\ (\((EU|EC|EEC|EG)\)|\d+/\d+)
        |\bOJ\ [LC]\b|\bBGBl|\bECLI:|Official\ Journal\ of\ the\ Europ|Fed(eral|\.)\ Reg(ister|\.)
        |^(The\ )?([A-Z(][\w)'’-]*\ |(and|of|for|the|with)\ )+Act,?\ (of\ |\()?\d{4}
        |^[A-Z][\w.&'’ ]{1,50}\ v\.?\ [A-Z].*(\d\ (U\.\ ?S\.|F\.\ ?(\dd|Supp)|S\.\ ?Ct)|\[\d{4}\])
        |\bCase\ [CT]-\d+/\d+""",
    "a data set or software": r"""(?i:\[\s*(data\ ?(set|file|base)|(computer\ )?(software|program)|source\ code)[^]]*\]
        |\bR\ package\b|\bR\ Foundation\ for|[(,.]\ ?version\ v?\d+\.\d|github\.com|gitlab\.com
        |\b(zenodo|figshare|dryad|dataverse|kaggle)\b
        |\b10\.(5281|6084|5061|7910|17632|1594|3886|15468|5067|5066|32614)/|^@(dataset|software)\b)""",
    "a patent or a standard": r"""(?i:\bpat(ent|\.)\ (no\b|appl|[A-Z]{0,2}\ ?\d[\d,/]{5})|^@(patent|standard)\b)
        |\b(ISO|IEC|DIN|ASTM|RFC|IEEE\ Std\.?)(/IEC)?\ ?[A-Z]?\d{3}""",
    "a personal communication": r"""(?i:\b(pers(onal|\.)|priv(ate|\.))\ comm|\bunpublished\ (data|results|observations)
        |\bin\ prep(aration|\.))""",
}
_LAW_REPORT = re.compile(r"(U\. ?S\.( ?C\.)?|F\.( ?\dd| ?Supp\.)?|S\. ?Ct\.|OJ( [LC])?|)$")  # or no source at all
_WEB = re.compile(
    r"(?i)https?://|\bwww\.|\\url\b|\b(retrieved|available (at|from)|accessed|last visited)\b"
    r"|\[(online|internet|blog|video|tweet)[^]]*\]"
    r"|^@(online|electronic|www)\b|\bwikipedia\b"
)
_SCHOLARLY = re.compile(
    r"(?i)\b(journal|transactions|proc|proceedings|rxiv|arxiv)\b|^@(article|inproceedings|incollection)\b"
)


def unheld_kind(cited: Cited) -> str | None:
    """A paper stays a paper, whatever link is added to it."""
    has_place = bool(cited["volume"] and (cited["first_page"] or cited["article_number"]))
    is_article = has_place and cited["title"] and cited["authors"] and not _LAW_REPORT.match(cited["container"] or "")
    # An article's title may name a law.
    texts = (cited.after_title, "") if is_article else (cited["text"], cited.raw.lstrip())
    for kind, form in _FORMS.items():
        if any(re.search(form, text, re.VERBOSE) for text in texts) and not (is_article and kind != _LAW):
            return kind
    is_paper = has_place or cited.dois or cited.arxiv_id or cited["pmid"] or is_meeting(cited["container"])
    if not is_paper and not _SCHOLARLY.search(cited["container"] or texts[1][:20]) and any(map(_WEB.search, texts)):
        return "a web page"
    return None
