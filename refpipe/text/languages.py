"""Databases name a language in English, or by its code in ISO 639. A filter needs one name."""

import re

_CODES = {
    "Afrikaans": "af afr", "Arabic": "ar ara", "Bulgarian": "bg bul", "Catalan": "ca cat", "Chinese": "zh chi zho",
    "Croatian": "hr hrv", "Czech": "cs cze ces", "Danish": "da dan", "Dutch": "nl dut nld", "English": "en eng",
    "Estonian": "et est", "Finnish": "fi fin", "French": "fr fre fra", "German": "de ger deu", "Greek": "el gre ell",
    "Hebrew": "he heb", "Hindi": "hi hin", "Hungarian": "hu hun", "Icelandic": "is ice isl", "Indonesian": "id ind",
    "Italian": "it ita", "Japanese": "ja jpn", "Korean": "ko kor", "Latin": "la lat", "Latvian": "lv lav",
    "Lithuanian": "lt lit", "Malay": "ms may msa", "Norwegian": "no nb nn nor", "Persian": "fa per fas",
    "Polish": "pl pol", "Portuguese": "pt por", "Romanian": "ro rum ron", "Russian": "ru rus", "Serbian": "sr srp",
    "Slovak": "sk slo slk", "Slovenian": "sl slv", "Spanish": "es spa", "Swedish": "sv swe", "Thai": "th tha",
    "Turkish": "tr tur", "Ukrainian": "uk ukr", "Vietnamese": "vi vie",
}  # fmt: skip
_NAMES = {code: name for name, codes in _CODES.items() for code in (name.lower(), *codes.split())}


def language_names(text: str) -> str | None:
    """'en-GB' gives 'English', and 'ger, fre' gives 'German; French'. An unknown code stays as it is."""
    given = filter(None, map(str.strip, re.split("[;,]", text)))
    return "; ".join(dict.fromkeys(_NAMES.get(re.split("[-_]", name)[0].lower(), name) for name in given)) or None
