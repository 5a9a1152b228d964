"""Text as OCR misreads it, for training the parser and the matchers."""

from random import Random

_MISREAD = {
    **{"0": "O o 9 6 8", "1": "l I 4 7 t", "2": "Z 7 3", "3": "8 5 2", "4": "1 d A", "5": "S 8 3 $ 6", "6": "8 G 0 5"},
    **{"7": "1 2 T ?", "8": "3 S B 6 5 &", "9": "0 8 O 4", "l": "1 I t f i", "i": "l t 1", "e": "c o a", "c": "e o"},
    **{"m": "rn in n", "n": "u a r m", "r": "t n c", "a": "u o e", "o": "a u e", "h": "b k n", "k": "h x", "u": "n a"},
    **{"t": "l f r", "J": "d d I 3 ) 1 ]", "I": "1 l L", "S": "5 8 $ §", "B": "8 R", "L": "1 I £", "A": "4", "E": "£"},
    **{"Y": "¥", "&": "8 K R @ G", "(": "{ 1", ")": "} 1", ",": ".", ".": ","},
}
# Punctuation suffers most, and digits lack the dictionary that mends words.
_FRAILTY = {",": 4.0, ".": 1.5, **dict.fromkeys("0123456789", 1.3)}


def scanned(text: str, rate: float, random: Random) -> str:
    """With about `rate` of its characters wrong."""

    def misread(character: str) -> str:
        looks = _MISREAD.get(character, "").split()
        return random.choice(looks) if looks and random.random() < 0.85 else ""

    return "".join(misread(c) if random.random() < rate * _FRAILTY.get(c, 0.8) else c for c in text)
