"""What the page asks for only when it shows it, since it takes a while to work out."""

from collections.abc import Callable, Mapping
from pathlib import PurePath
from typing import Any

from takeapart.model.errors import InputError
from takeapart.simulation import simulate_plan
from takeapart.workbench import typed
from takeapart.workbench.bench.measured import comparison
from takeapart.workbench.saving.shelf import Piece
from takeapart.workbench.session import Session


def _recent(session: Session, _: Mapping[str, str]) -> dict[str, Any]:
    pieces, open_key = session.recent()
    return {"pieces": [_piece(each) | {"open": each.folder.name == open_key} for each in pieces]}


def _piece(piece: Piece) -> dict[str, Any]:
    work, path = piece.work, PurePath(piece.work.source.name)
    return {
        "key": piece.folder.name,
        "name": path.name,
        "folder": str(path.parent) if path.is_absolute() else None,
        "saved": piece.saved,
        "isLine": work.line.on,
        "fixed": len(work.line.fixed),
        "unit": work.unit.number,
        "steps": len(work.log),
    }


def _measured(session: Session, _: Mapping[str, str]) -> dict[str, Any]:
    return comparison(session.state)


def _simulation(session: Session, query: Mapping[str, str]) -> dict[str, Any]:
    state = session.state
    if not state.settled or not state.plan:
        raise InputError("There is no plan to simulate yet.")
    buffer = typed.count(query.get("buffer", "").strip() or "0", least=0) if state.is_line else 0
    return simulate_plan(state.plan, state.settled.result.product, buffer=buffer).as_dict()


PANELS: dict[str, Callable[[Session, Mapping[str, str]], dict[str, Any]]] = {
    "recent": _recent,
    "measured": _measured,
    "simulation": _simulation,
}
