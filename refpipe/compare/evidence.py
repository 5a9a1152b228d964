"""All that can be said of some pairs, by name. A feature is worked out when a model or a rule first reads it."""

from collections.abc import Mapping

import numpy as np

from refpipe.compare import kinds, names, numbers, sources, titles
from refpipe.compare.comparison import Comparison
from refpipe.compare.pairs import Pairs

# Users keep their models, so a feature may be added but keeps its name and meaning.
FEATURES = names.FEATURES | numbers.FEATURES | sources.FEATURES | titles.FEATURES | kinds.FEATURES


class Evidence(dict[str, np.ndarray]):
    def __init__(self, pairs: Pairs, journals: Mapping[str, str]) -> None:
        self.pairs, self.journals = pairs, journals
        self.both = Comparison(pairs, journals)

    def __missing__(self, name: str) -> np.ndarray:
        self[name] = np.asarray(FEATURES[name](self.both), np.float32)
        return self[name]

    def only(self, chosen: np.ndarray) -> "Evidence":
        fewer = Evidence(self.pairs.only(chosen), self.journals)
        fewer.update({name: values[chosen] for name, values in self.items()})
        return fewer

    def best(self, *names: str) -> np.ndarray:
        return np.maximum.reduce([self[name] for name in names])
