"""Which encoding a file was saved in."""

import codecs
import re
import unicodedata

WINDOWS_FALLBACK = "refpipe-windows"

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The first of equally plausible ones wins.
CODE_PAGES = {
    "cp1252": "Windows-1252 (Western)",
    "mac_roman": "Mac Roman",
    "cp1250": "Windows-1250 (Central European)",
    "cp850": "DOS 850 (Western)",
    "cp1251": "Windows-1251 (Cyrillic)",
    "gb18030": "GB 18030 (Chinese)",
    "cp932": "Shift JIS (Japanese)",
    "cp949": "Windows-949 (Korean)",
}
_USUAL = set("áàâãäåçéèêëíïñóôõöøúüßÁÅÇÉÖØÜčćěłńřšśžżőąęČŁŠŽ–—‘’“”°©®±µ×\xa0")
_INSIDE_WORDS = set("–—’´\xa0")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
_STRETCHES = re.compile(rb"[\x00-\x7f]?[\x80-\xff](?:[\x00-\x7f]{0,2}[\x80-\xff]){0,400}[\x00-\x7f]{0,2}")


def _as_windows_text(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


# A stray byte in a UTF-8 file is nearly always Windows-1252, and may turn up long after the file's head.
codecs.register_error(WINDOWS_FALLBACK, _as_windows_text)


def encoding_of(sample: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if sample.startswith(mark):
            return encoding
    even, odd = sample[:400:2].count(0), sample[1:400:2].count(0)
    if min(even, odd) * 10 < max(even, odd) > len(sample[:400]) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    text = codecs.getincrementaldecoder("utf-8")("surrogateescape").decode(sample)
    valid = text.encode(errors="ignore").decode()
    if len(valid) == len(text):
        return "utf-8"
    stretches = b" ".join(_STRETCHES.findall(sample)[:300])
    mostly_utf8 = [] if valid.isascii() else ["utf-8"]
    return min([*mostly_utf8, *CODE_PAGES], key=lambda name: _oddness(stretches, name))


def _oddness(sample: bytes, encoding: str) -> float:
    text = f" {sample.decode(encoding, WINDOWS_FALLBACK if encoding == 'utf-8' else 'replace')} "
    places = [found.start() for found in _NOT_ASCII.finditer(text)]
    # Korean is written without Chinese characters, though its code page has them.
    foreign = (
        sum("\u4e00" <= text[at] <= "\ufaff" and not "가" <= text[at] <= "힣" for at in places)
        if encoding == "cp949"
        else 0
    )
    return 3 * foreign + sum(_character_oddness(*text[at - 1 : at + 2]) for at in places)


def _character_oddness(before: str, character: str, after: str) -> float:
    """How unlike names and titles a character that is not ASCII looks between its neighbours."""
    if character == "\ufffd" or unicodedata.category(character) in ("Cc", "Co", "Cn"):
        return 6
    if not character.isalpha():
        is_misplaced = before.isalpha() and after.isalpha() and character not in _INSIDE_WORDS
        return (
            (character not in _USUAL)
            + 3 * is_misplaced
            + (unicodedata.category(character)[0] == "S" and not before.isascii())
        )
    script = unicodedata.name(character, "").partition(" ")[0]
    oddness = 3.0 * (character.isupper() and (before.islower() or (before.isalpha() and after.islower())))
    if script == "LATIN":
        is_crowded = not before.isascii() and not after.isascii()
        is_alone = not before.isalpha() and not after.isalpha()
        return oddness + (character not in _USUAL) + 2 * is_crowded + is_alone
    touches_latin = any(other.isascii() and other.isalpha() for other in (before, after))
    is_rare = script == "HALFWIDTH" or (script == "CJK" and not character.encode("gb2312", "ignore"))
    is_rare |= script == "HANGUL" and len(character.encode("euc_kr", "ignore")) != 2
    return oddness + 0.2 + 4 * touches_latin + 2 * is_rare + (script == "CJK") / 2
