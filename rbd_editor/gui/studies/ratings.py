"""The factors, the raters and the scores of an allocation."""

import re
from collections.abc import Callable, Sequence
from itertools import islice
from typing import Any, NamedTuple

from rbd_editor.common.i18n import tr
from rbd_editor.common.records import Dimension
from rbd_editor.formats.allocation_layouts import RATINGS
from rbd_editor.formats.tables.reading import Rows
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.tables.editor import add_table
from rbd_editor.gui.tables.sheet import Column, Sheet
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.model.studies.allocation import AllocationStudy, Traits

_Scores = tuple[float | None, ...]


class _Rating(NamedTuple):
    label: str
    rater: str
    scores: _Scores


def usual_factors() -> tuple[str, ...]:
    return tr("Intricacy"), tr("Novelty"), tr("Use"), tr("Stress")


def add_rating_rows(
    form: Form, study: Lens, lines: Lens, take: Callable[[Project, Rows], Project]
) -> None:
    for label, key, empty in ((tr("Factors"), "factors", ""), (tr("Raters"), "raters", tr("one"))):
        form.line(label, _names_lens(study, key), empty).setToolTip(
            tr("Names, with commas between.")
        )
    form.remark(tr("Score each from 1 to 10: the higher, the more failures it is allowed."))

    def columns(project: Project) -> list[Column]:
        now: AllocationStudy = study.get(project)
        named = [Column(tr("Name"), lambda rating: rating.label)]
        named += [Column(tr("Rater"), lambda rating: rating.rater)] * bool(now.raters)
        return named + [_score_column(name, place) for place, name in enumerate(now.factors)]

    sheet = Sheet(_ratings_lens(study, lines), columns, None, RATINGS, take)
    add_table(form, tr("Scores"), sheet, most_rows=8)


def _score_column(factor: str, place: int) -> Column:
    def put(rating: _Rating, score: float | None) -> _Rating:
        Traits(scores=((score,),))
        return rating._replace(scores=(*rating.scores[:place], score, *rating.scores[place + 1 :]))

    return Column(factor, lambda rating: rating.scores[place], put, Dimension.PLAIN)


def _score(row: Traits, rater: int | None, factor: int | None) -> float | None:
    known = row.scores[rater] if rater is not None and rater < len(row.scores) else ()
    return known[factor] if factor is not None and factor < len(known) else None


def _with_scores(row: Traits, scores: Sequence[_Scores]) -> Traits:
    return row.replaced(scores=tuple(scores) if any(map(any, scores)) else ())


def _ratings_lens(study: Lens, lines: Lens) -> Lens:
    """A row for each rater and each item that is not locked."""

    def get(project: Project) -> tuple[_Rating, ...]:
        now: AllocationStudy = study.get(project)
        factors = range(len(now.factors))
        return tuple(
            _Rating(line.label, rater, tuple(_score(line.row, n, f) for f in factors))
            for line in lines.get(project)
            if not line.row.locked
            for n, rater in enumerate(now.raters or ("",))
        )

    def put(project: Project, ratings: Sequence[_Rating]) -> Project:
        size, scores = len(study.get(project).raters) or 1, (rating.scores for rating in ratings)
        changed = [
            line
            if line.row.locked
            else line._replace(row=_with_scores(line.row, [*islice(scores, size)]))
            for line in lines.get(project)
        ]
        return lines.put(project, changed)

    return Lens(get, put)


def _names_lens(study: Lens, key: str) -> Lens:
    """Scores follow a name that is moved or changed, and go with one that is removed."""

    def write(now: AllocationStudy, text: str) -> AllocationStudy:
        if text == ", ".join(old := getattr(now, key)):
            return now
        names = tuple(filter(None, map(str.strip, re.split("[,，、]", text))))
        gone = iter([n for n, name in enumerate(old or ("",)) if name not in names])
        sources: dict[str, Sequence[int | None]] = {
            "raters": range(len(now.raters) or 1),
            "factors": range(len(now.factors)),
            key: [old.index(name) if name in old else next(gone, None) for name in names],
        }

        def moved(row: Traits) -> Traits:
            raters, factors = sources["raters"] or [0], sources["factors"]
            return _with_scores(row, [tuple(_score(row, r, f) for f in factors) for r in raters])

        rows: dict[str, Any] = {
            part: tuple(map(moved, getattr(now, part))) for part in ("inputs", "items")
        }
        return now.changed(**rows, **{key: names})

    return study.then(lambda now: ", ".join(getattr(now, key)), write)
