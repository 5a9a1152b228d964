"""The headings that open a reference list or a paper's notes, and those of what follows them."""

import re
import unicodedata

_OF_A_LIST = """
    references?|referenzen|referenties|referencias|referencies|referencia|referenser|referencer|referanser|referinte
    |bibliograph(?:y|ies?|ia)|bibliograf(?:ia|ie|ija|i|iya|ya)|riferimenti|literature?|literatuur(?:lijst)?|literatura
    |literatuuropgave|litteratur(?:liste|forteckning)?|(?:literatur|quellen|schriften)(?:verzeichnis|liste|hinweise?
    |angaben|nachweise?|auswahl)?|schrifttum|auswahlbibliogra(?:ph|f)ie|sekundarliteratur|primarliteratur
    |workscited|citedworks|worksconsulted|sources|readings?|citations|ouvragescites|obrascitadas|operecitate|fuentes
    |bronnen|kallor|kallforteckning|kilder|lahteet|kirjallisuus|kirjandus|irodalom(?:jegyzek)?|hivatkozasok
    |pismiennictwo|kaynakca|kaynaklar|daftarpustaka|rujukan|tailieuthamkhao|viri|izvori|literatury|literaturos
    |(?:список)?(?:использованн(?:ои|ых)|цитируемои|використан(?:оі|их))?(?:л[иі]тератур[аыи]|источник(?:и|ов)|джерел)
    |б[иі]бл[иі]ограф[иі](?:я|ческиисписок)|βιβλιογραφια|αναφορες|[参參]考文[献獻]|引用文献|文献|참고문헌|المراجع|منابع|מקורות
"""
_OF_NOTES = "(?:end|foot)?notes|anmerkungen|(?:end|fuss)?noten|notas|note|noter|przypisy|poznamky|примечания|注释?"
_QUALIFIER = (
    "selected|select|cited|further|additional|supplementa(?:ry|l)|main|primary|secondary|general|suggested|online|web"
    "|list(?:of|e?des?|ade)?|and|und|et|y|e|en|data|methods?|only|appendix|si|bibliogra(?:ph|f)[a-z]{2,6}"
    "|verwendeter?|zitierte|weiterfuhrende|ausgewahlte|verzeichnisder|citad[ao]s|citee?s|consultad[ao]s?|seznam|pouzit[ae]"
    "|sarasas|normative|informative|recommended|chapter|for|the"
)
_CORE = "".join(_OF_A_LIST.split())
_LIST = re.compile(rf"(?:{_QUALIFIER}|{_OF_NOTES}){{0,3}}(?:{_CORE})(?:{_QUALIFIER}|{_CORE}|{_OF_NOTES}){{0,3}}")
_NOTES = re.compile(_OF_NOTES)
_NUMBERING = re.compile(r"\W*(?:(?:[IVX]{1,5}|[A-Z])(?:[.:)]\s*|\s+(?=\w\w)))?")
_NOT_LETTERS = re.compile(r"[\W\d_]+")
_AFTER_A_LIST = re.compile(
    r"(?i)(?:(?:[\dIVX]{1,4}|[A-Z])\.? )?(?:appendi(?:x|ces|ce)|anhang|annexe?s?|anexos?|acknowledge?ments?|danksagung"
    r"|(?:figure|table) (?:legends|captions)|supp(?:lementa(?:ry|l)|orting) (?:materials?|information|data|methods)"
    r"|about the authors?|(?:author )?biograph(?:y|ies|ical notes?)|notes? on (?:the )?contributors?"
    r"|author (?:contributions?|information|details)|(?:competing|conflicts? of) interests?(?: statement)?"
    r"|(?:zu[mr]|zu den|über d(?:en|ie)) (?:autor(?:in|en|innen)?|person)|affiliations?|publisher['’]s note"
    r"|(?:how to )?cite this (?:article|paper)|correspondence|(?:address for|corresponding) \w+|open access"
    r")(?: [A-Z\d]{1,3})?(?:\s*$|\s?[:.] )|(?:tables|figures|index|authors?|autor(?:in|en)?|zusammenfassung|résumé"
    r"|resumen|abstract|summary|funding)\s*(?::|$)"
    r"|(?:acknowledge?ments?|author contributions|competing interests|publisher['’]s note) (?-i:[A-Z])"
    r"|\(?(?:manuscript |paper |date )?(?:received|submitted|eingereicht)\b(?::| on| for publ| \d| \w+ \d\d?,)"
)


def heads_a_list(text: str) -> bool:
    return (
        len(text) < 70
        and text.count(" ") < max(7, len(text) / 1.5 * (text[1:2] == " "))
        and _LIST.fullmatch(_letters(text)) is not None
    )


def heads_notes(text: str) -> bool:
    return len(text) < 30 and _NOTES.fullmatch(_letters(text)) is not None


def heads_what_follows(text: str) -> bool:
    return not text[:1].islower() and _AFTER_A_LIST.match(text) is not None


def _letters(text: str) -> str:
    """Headings are numbered, spaced out and set in capitals."""
    text = _NUMBERING.sub("", text, count=1).casefold()
    if not text.isascii():
        text = unicodedata.normalize("NFC", _NOT_LETTERS.sub("", unicodedata.normalize("NFKD", text)))
    return _NOT_LETTERS.sub("", text)
