"""The bundled example. Its README says where the references come from."""

import shutil
from pathlib import Path

from refpipe.assets.wiring.launch import Request
from refpipe.errors import InputError
from refpipe.store.project import Project

SOME_LINKS = """
select raw, status, reason from raw_references join resolved_links using (ref_id)
qualify row_number() over (partition by status order by md5(raw)) <= if(status = 'resolved', 5, 2)
order by status, raw
"""


def install_example(project: Project) -> Request:
    """Copies the example into the project, unless that holds a user's own work."""
    folder = project.folder / "example"
    request = Request(
        [folder / "references.csv"], [folder / "works.csv"], [folder / "ads-slides.csv", folder / "olensky.csv"]
    )
    settings = project.settings()
    if any(not name.startswith("example/") for name in (*settings.inputs, *settings.works)):
        raise InputError(f"{project.folder}: holds another project; give the demo its own folder with --out")
    folder.mkdir(parents=True, exist_ok=True)
    for path in Path(__file__).parent.iterdir():
        if path.suffix in (".csv", ".md"):
            shutil.copyfile(path, folder / path.name)
    return request
