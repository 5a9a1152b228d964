"""What the user gives, and the records and references in their files."""

from pathlib import Path

from refpipe.assets.wiring.declare import asset, source, yearly_asset
from refpipe.catalogue.folder import MANIFEST
from refpipe.evaluate.decisions import Decisions
from refpipe.evaluate.pairs.kinds import MERGES, OUTER, VERSIONS
from refpipe.store.files import file_digest, keep_only
from refpipe.store.inputs.rows import (
    file_names,
    files_of,
    problems_of,
    records_of,
    references_of,
    revisions_of,
    warnings_about,
    years_that_lost_references,
)
from refpipe.store.project import Project
from refpipe.store.run import Run
from refpipe.store.settings import Settings
from refpipe.store.state import input_states
from refpipe.tables.inputs import INPUT_PROBLEMS, RAW_REFERENCES, SOURCE_RECORDS


@source
def input_files(project: Project, settings: Settings) -> object:
    """The files and folders in the settings `inputs` and `works`."""
    return settings.inputs, settings.works, input_states(project, settings)


@source
def catalogue(project: Project, settings: Settings) -> object:
    """The shared catalogue in the setting `catalogue`. It changes with each `refpipe catalogue add`."""
    return settings.catalogue and (settings.catalogue, _contents(project.located(settings.catalogue) / MANIFEST))


@source
def matcher(project: Project, settings: Settings) -> object:
    """The setting `matcher`, and the files that `model` and `journals` name."""
    return settings.matcher, [name and _contents(project.located(name)) for name in (settings.model, settings.journals)]


@source
def threshold(project: Project, settings: Settings) -> object:
    """The setting `threshold`."""
    return settings.threshold


@source
def services(project: Project, settings: Settings) -> object:
    """The settings `online` and `score_floor`."""
    return settings.online, settings.score_floor


@source
def retractions(project: Project, settings: Settings) -> object:
    """The Retraction Watch file that the setting `retractions` names."""
    return settings.retractions and _contents(project.located(settings.retractions))


@source
def verdicts(project: Project, settings: Settings) -> object:
    """The user's verdicts on links, in decisions/."""
    decisions = Decisions(project.folder)
    return [_contents(path) for path in decisions.files() if path.parent == decisions.folder]


@source
def merge_verdicts(project: Project, settings: Settings) -> object:
    """The user's verdicts on which records are one work, in decisions/."""
    return _contents(Decisions(project.folder).pair_file(MERGES.name))


@source
def version_verdicts(project: Project, settings: Settings) -> object:
    """The user's verdicts on preprints and their published versions, in decisions/."""
    return _contents(Decisions(project.folder).pair_file(VERSIONS.name))


@source
def outer_verdicts(project: Project, settings: Settings) -> object:
    """The user's verdicts on works outside the catalogue, in decisions/."""
    return _contents(Decisions(project.folder).pair_file(OUTER.name))


@source
def gold(project: Project, settings: Settings) -> object:
    """The files in the setting `gold`, the setting `doi_gold`, and the samples that were drawn for review."""
    paths = [*map(project.located, settings.gold), *Decisions(project.folder).files()]
    return settings.doi_gold, [(path, _contents(path)) for path in paths]


def _contents(path: Path) -> str | None:
    try:
        return file_digest(path)
    except OSError:  # the asset that reads it says what is wrong
        return None


@asset(SOURCE_RECORDS, INPUT_PROBLEMS, deps=[input_files], state=file_names)
def source_records(run: Run) -> None:
    """Every record in the files, and whatever in them could not be read."""
    files = files_of(run)
    run.store.write(SOURCE_RECORDS, records_of(run))
    run.store.write(INPUT_PROBLEMS, problems_of(files))
    for warning in warnings_about(files):
        run.reporter.warn(warning)
    if deleted := revisions_of(run).deleted:
        run.reporter.warn(f"records that PubMed's update files delete were left out ({deleted:,})")
    keep_only(run.project.workspace / "sources", set(file_names(run)))


@yearly_asset(RAW_REFERENCES, deps=[input_files], state=file_names, broken_years=years_that_lost_references)
def raw_references(run: Run) -> None:
    """Every entry of every reference list, once, however many files hold it."""
    run.store.write(RAW_REFERENCES, references_of(run), run.years)
