"""The softness of the ground."""

from fastapi import UploadFile
from pydantic import Field

from shindocam.errors import InputError
from shindocam.formats.archives import Problem, unpack
from shindocam.formats.files import MEGABYTE
from shindocam.mapping.avs30 import Avs30, read_avs30
from shindocam_api.access import Agency, Anyone
from shindocam_api.database import Db
from shindocam_api.fields import Shown
from shindocam_api.imports import FileProblem, Imported, content_of, name_of, shown_problems
from shindocam_api.routing import resource
from shindocam_store import audit
from shindocam_store.mapping import ground

router = resource("maps")

# Above the text of the most rows that one table may have.
MAX_AVS30_BYTES = 100 * MEGABYTE


class Avs30Coverage(Shown):
    cells: int = Field(description="250 m cells with a known AVS30. Others count as 350 m/s.")


class Avs30Imported(Imported):
    problems: list[FileProblem]


@router.get("/avs30")
def get_avs30_coverage(caller: Anyone, session: Db) -> Avs30Coverage:
    return Avs30Coverage(cells=ground.known_cells(session))


@router.post("/avs30")
def import_avs30(caller: Agency, session: Db, file: UploadFile) -> Avs30Imported:
    """J-SHIS's mesh CSV of the surface ground, or an archive of several.

    Its cells replace earlier ones, and the maps of the 20 events last mapped are built again.
    """
    grid, problems = _read(name_of(file), content_of(file, MAX_AVS30_BYTES))
    ground.save_avs30(session, grid)
    audit.record(session, caller.user_id, "avs30.imported", None, cells=grid.known_cells)
    return Avs30Imported(imported=grid.known_cells, problems=shown_problems(problems))


@router.delete("/avs30", status_code=204)
def delete_avs30(caller: Agency, session: Db) -> None:
    ground.delete_avs30(session)
    audit.record(session, caller.user_id, "avs30.deleted", None)


def _read(name: str, content: bytes) -> tuple[Avs30, list[Problem]]:
    """One bad file in an archive is reported, and the rest go in."""
    grid, problems = Avs30(), []
    for found in unpack(name, content):
        if isinstance(found, Problem):
            problems.append(found)
            continue
        try:
            grid = grid.overlaid(read_avs30(found[1], found[0]))
        except InputError as error:
            problems.append(Problem(found[0], error.code, error.message))
    if problems and not grid.sheets:
        raise InputError(problems[0].code, problems[0].message)
    return grid, problems
