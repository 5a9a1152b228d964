"""parsed_references and works to candidate_matches."""

from functools import partial
from pathlib import Path

import pyarrow as pa

from refpipe.match.candidates import find_candidates
from refpipe.match.catalogue import build_catalogue, load_catalogue
from refpipe.match.registry import MATCHERS, MatcherOptions, learned_matcher
from refpipe.stages.stage import Run, Stage
from refpipe.store.files import file_digest, keep_only, replacing, stamp
from refpipe.tables.graph import WORKS
from refpipe.tables.links import CANDIDATE_MATCHES, PARSED_REFERENCES


def catalogue_folder(run: Run) -> Path:
    """The index of the current works, built if need be."""
    folder = run.project.workspace / "index" / stamp(run.store.digests(WORKS))
    if not folder.exists():
        with replacing(folder) as beside:
            beside.mkdir()
            columns = [name for name in WORKS.schema.names if name != "abstract"]
            build_catalogue(run.store.batches(WORKS, columns)).save(beside)
        keep_only(folder.parent, {folder.name})
    return folder


def matcher_files(options: MatcherOptions) -> list[str | None]:
    """Digests of the user's files on which scores depend. Raises InputError if one cannot be used."""
    if options.model or options.journals:
        learned_matcher(options)
    return [file_digest(path) if path else None for path in (options.model, options.journals)]


def _match(run: Run) -> None:
    folder, name, options = catalogue_folder(run), run.settings.matcher, run.matcher_options
    function = partial(_candidates, folder, name, options)
    run.map_chunks(CANDIDATE_MATCHES, function, [PARSED_REFERENCES], folder.name, name, matcher_files(options))


def _candidates(folder: Path, name: str, options: MatcherOptions, parsed: pa.Table) -> pa.Table:
    return find_candidates(parsed, load_catalogue(folder), MATCHERS[name](options))


STAGES = (Stage("match", _match, (CANDIDATE_MATCHES,), (PARSED_REFERENCES.name, WORKS.name)),)
