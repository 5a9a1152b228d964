"""refpipe.toml: a project's inputs and settings."""

import tomllib
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Any, get_type_hints

import tomli_w

from refpipe.errors import InputError
from refpipe.store import MATCHER_NAMES
from refpipe.store.files import write_text
from refpipe.store.years import parse_years

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Settings:
    """Paths inside the project folder are relative to it, so that it can be moved."""

    inputs: tuple[str, ...] = ()
    works: tuple[str, ...] = ()
    gold: tuple[str, ...] = ()
    matcher: str = "learned"
    threshold: float | None = None
    model: str | None = None
    journals: str | None = None
    online: str | None = None
    email: str | None = None
    batch_size: int | None = None  # of Crossref's XML queries
    score_floor: float | None = None  # for Crossref's own score
    doi_gold: bool = False
    f1_floor: float | None = None
    watch: bool | None = None  # start the sensor
    schedule: str | None = None  # a cron expression, which starts the schedule
    schedule_years: str | None = None  # FROM:TO
    retractions: str | None = None  # the Retraction Watch file
    catalogue: str | None = None  # the folder of a shared one

    def __post_init__(self) -> None:
        if self.matcher not in MATCHER_NAMES:
            raise InputError(f"there is no matcher '{self.matcher}'; choose from {', '.join(MATCHER_NAMES)}")
        if self.threshold is not None and not 0 < self.threshold <= 1:
            raise InputError(f"the threshold must be above 0 and at most 1, not {self.threshold}")
        if self.f1_floor is not None and not 0 <= self.f1_floor <= 1:
            raise InputError(f"the F1 floor is a fraction from 0 to 1, such as 0.95, not {self.f1_floor}")
        if self.schedule_years is not None:
            parse_years(self.schedule_years)


def load_settings(path: Path) -> Settings:
    if not path.exists():
        return Settings()
    try:
        values = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        _check_version(values.pop("format_version", FORMAT_VERSION))
        return Settings(**{name: _checked(name, value) for name, value in values.items()})
    except (tomllib.TOMLDecodeError, UnicodeDecodeError, InputError) as error:
        raise InputError(f"{path}: {error}") from error


def save_settings(settings: Settings, path: Path) -> None:
    """A file that says the same is left as it is, with the user's comments."""
    if path.exists() and load_settings(path) == settings:
        return
    values = {name: value for name, value in asdict(settings).items() if value is not None}
    write_text(path, tomli_w.dumps({"format_version": FORMAT_VERSION} | values))


def _check_version(version: Any) -> None:
    if not isinstance(version, int):
        raise InputError("format_version must be a whole number")
    if version > FORMAT_VERSION:
        raise InputError(
            f"the project has format version {version}, from a newer refpipe; "
            f"this one reads up to version {FORMAT_VERSION}. Upgrade refpipe to open it"
        )


def _checked(name: str, value: Any) -> Any:
    wanted = get_type_hints(Settings).get(name)
    if wanted is None:
        raise InputError(f"'{name}' is not a setting; there are {', '.join(item.name for item in fields(Settings))}")
    if wanted == tuple[str, ...]:
        if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
            raise InputError(f"'{name}' must be a list of strings")
        return tuple(value)
    if type(value) is int and isinstance(1.0, wanted):
        return float(value)
    if not isinstance(value, wanted):
        raise InputError(f"'{name}' cannot be {value!r}")
    return value
