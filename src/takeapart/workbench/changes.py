"""What a new plan changed against an earlier one: its figures, which parts fall away and why, and which steps moved."""

from collections import defaultdict
from functools import lru_cache
from typing import Any

from takeapart.model.evaluation import Evaluator, evaluator
from takeapart.model.precedence import within_reach
from takeapart.workbench.outline import Outline
from takeapart.workbench.solving import Answer

# Each stuck part takes a pass over the product to find what lies behind it. Beyond these, none is named.
MOST_CAUSES = 20


@lru_cache(maxsize=4)
def change(before: Outline, after: Outline, answer: Answer, untimed: tuple[str, ...]) -> dict[str, Any]:
    """`answer` is the one that `after` is picked from. Parts go by their ids."""
    rules = evaluator(answer.product)
    old, new = _places(before, rules), _places(after, rules)
    lost: dict[tuple[str, str | None], list[str]] = defaultdict(list)
    gone = [part for part in old if part not in new]
    reasons = _reasons(answer, set(untimed)) if gone else {}
    for part in gone:
        lost[reasons.get(part, ("chosen" if rules.knows(part) else "unlisted", None))].append(part)
    # The cause, then what lies behind it, and last what no longer pays.
    by_cause = sorted(lost.items(), key=lambda group: (group[0][0] == "chosen", group[0][1] is not None))
    kept = [part for part in new if part in old]
    are_lines = before.stations is not None and after.stations is not None
    return {
        "before": before.model_dump(exclude={"steps"}),
        "after": after.model_dump(exclude={"steps"}),
        "lost": [{"why": why, "behind": behind, "parts": parts} for (why, behind), parts in by_cause],
        "gained": [part for part in new if part not in old],
        "otherWay": [new[part][0] for part in kept if new[part][0] != old[part][0]],
        "moved": [[part, old[part][1], new[part][1]] for part in kept if are_lines and old[part][1] != new[part][1]],
        "reordered": kept != [part for part in old if part in new],
    }


def _places(outline: Outline, rules: Evaluator) -> dict[str, tuple[str, int]]:
    """The step and the station of each part that comes out, in order."""
    return {
        rules.parts[rules.part_of[rules.index[step]]].id if step in rules.index else step: (step, number)
        for number, steps in enumerate(outline.steps, 1)
        for step in steps
    }


def _reasons(answer: Answer, untimed: set[str]) -> dict[str, tuple[str, str | None]]:
    """For each part that no plan can take: why not, and the part or way that it lies behind."""
    job = answer.result._job
    steps = job.rules.removals
    everything = {step.figures.id for step in steps}
    reasons: dict[str, tuple[str, str | None]] = {
        part.id: ("missing", None) for part in answer.product.parts if part.id not in everything
    }

    def out_of_reach(stuck: set[str] | frozenset[str]) -> set[str]:
        return everything - {step.figures.id for step in within_reach(steps, stuck)}

    for name in job.rules.shortest_names(job.rules.indices(job.stuck))[:MOST_CAUSES]:
        barred = {job.rules.names[step] for step in job.rules.steps_named(name)}
        why = "untimed" if barred <= untimed else "stuck"
        reasons |= {part: (why, name) for part in out_of_reach(barred) if part not in reasons}
        if name in everything:
            reasons[name] = (why, None)
    return dict.fromkeys(out_of_reach(job.stuck), ("blocked", None)) | reasons
