"""A model weighs evidence: trees, and the names of the features that they read."""

import zipfile
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np

from refpipe.compare.trees import Trees
from refpipe.errors import InputError

SHIPPED = Path(__file__).parent / "data"
_FORMAT_VERSION = 1


@dataclass(frozen=True)
class Model:
    feature_names: tuple[str, ...]
    trees: Trees
    trained_papers: tuple[str, ...] = ()  # the user's citing papers, on which its accuracy must not be measured

    def margin(self, evidence: Mapping[str, np.ndarray]) -> np.ndarray:
        """The log-odds that each pair is one work."""
        try:
            return self.trees.margin(np.stack([evidence[name] for name in self.feature_names], axis=1))
        except KeyError as error:
            raise InputError(f"the model reads evidence that this refpipe lacks ({error}); upgrade refpipe") from error

    def save(self, path: Path) -> None:
        with path.open("wb") as stream:
            np.savez_compressed(
                stream,
                format_version=_FORMAT_VERSION,
                feature_names=self.feature_names,
                trained_papers=np.array(self.trained_papers, str),
                **self.trees._asdict(),
            )


def shipped_model(question: str) -> Model:
    """For links, duplicates or outer."""
    return load_model(SHIPPED / f"{question}.npz")


def load_model(path: Path) -> Model:
    try:
        return _load(path, path.stat().st_mtime_ns)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    except (ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile) as error:
        raise InputError(f"{path}: is not a model that 'refpipe train' wrote") from error


@lru_cache(maxsize=8)
def _load(path: Path, _changed: int) -> Model:
    with np.load(path, allow_pickle=False) as arrays:
        if arrays["format_version"] > _FORMAT_VERSION:
            raise InputError(f"{path}: the model is from a newer refpipe; upgrade refpipe to use it")
        names = tuple(arrays["feature_names"].tolist())
        return Model(names, Trees.from_arrays(arrays, len(names)), tuple(arrays["trained_papers"].tolist()))
