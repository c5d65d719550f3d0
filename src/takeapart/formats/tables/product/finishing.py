"""The entries of a table, as the parts, obstructions and resources of a product."""

from typing import Any

from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.product.entries import Entry
from takeapart.formats.tables.product.missing_columns import TO_TIME_IT
from takeapart.formats.tables.product.part_rows import PartRows
from takeapart.formats.tables.product.ways import Fields
from takeapart.formats.tables.structure.table import Table
from takeapart.model.consistency import resource_named
from takeapart.model.errors import Problem, quote, suggest
from takeapart.model.parts import step_name


def untimed_steps(rows: PartRows, allowed: bool, findings: Findings) -> tuple[str, ...]:
    """Their parts get a time of 0, so that the rest can be checked."""
    steps = []
    for entry in rows.entries:
        ways = [way for way, fields in entry.fields.get("ways", {None: {}}).items() if "time" not in fields]
        if ways and "time" not in entry.fields:
            entry.fields["time"] = 0
            steps += [step_name(entry.id, way) for way in ways]
            if not allowed:
                message = "the time is missing. Type 0 if the part takes none."
                findings.refuse(rows.place(entry, "time", ways[0]), message, TO_TIME_IT)
    return tuple(steps)


def finish_parts(rows: PartRows, findings: Findings) -> list[tuple[Entry, Fields]]:
    """Leaves in each entry only the fields of a part. Returns the obstructions, each with the entry that it is from."""
    assemblies = {entry.fields.get("inside") for entry in rows.entries}
    obstructions = []
    for entry in rows.entries:
        for name, fields in entry.with_ways():
            if entry.id in assemblies and "revenue" in fields and "whole" not in fields:
                fields["whole"] = fields.pop("revenue")
            if "shell_value" in fields:
                if "revenue" in fields:
                    rule = "only an assembly has a shell value beside its revenue, and nothing is inside this part."
                    findings.refuse(rows.place(entry, "shell_value"), f"{rule} Keep one of the two.")
                fields["revenue"] = fields.pop("shell_value")
            for by, delay in fields.pop("slowed_by", ()):
                obstructions.append((entry, {"part": name, "by": by, "time": delay}))
    return obstructions


def placed(problem: Problem, rows: PartRows, obstructions: list[tuple[Entry, Fields]]) -> Problem:
    """A problem of the product, at its cell."""
    match problem.path:
        case ("parts", int(index), "ways", str(way), str(field), *_):
            return problem._replace(place=rows.place(rows.entries[index], field, way))
        case ("parts", int(index), str(field), *_):
            return problem._replace(place=rows.place(rows.entries[index], field))
        case ("obstructions", int(index), *_):
            return problem._replace(place=rows.place(obstructions[index][0], "slowed_by"))
    return problem


def gather_resources(fields: dict[str, Any], table: Table, findings: Findings) -> None:
    """A resource that is used and has no budget is counted. Its name may differ in letter case from place to place."""
    budgets = fields["resources"]
    known = [*budgets, *(meaning.key or "" for _, meaning in table.of("uses"))]
    for name in fields["changeover"]["uses"]:
        if resource_named(name, known) not in known:
            hint = suggest(name, ["time", "cost", *known])
            findings.note("", f"a changeover sheet is taken for the use of a resource {quote(name)}.{hint}")
    users = [fields[key] for key in ("changeover", "tool_change", "direction_change")]
    used = [meaning.key or "" for _, meaning in table.of("uses")] + [name for user in users for name in user["uses"]]
    spelling = {name: resource_named(name, budgets) for name in used}
    for name, spelt in spelling.items():
        spelling[name] = spelt = resource_named(spelt, budgets)
        budgets.setdefault(spelt, None)
    ways = [way for part in fields["parts"] for way in part.get("ways", {}).values()]
    for user in (each for each in (*users, *fields["parts"], *ways) if "uses" in each):
        if len(respelt := {spelling[name]: use for name, use in user["uses"].items()}) < len(user["uses"]):
            findings.refuse("", "a resource is given twice, in different letter case. Keep one.")
            break
        user["uses"] = respelt
    for name in budgets:
        if name not in spelling.values():
            findings.note("", f"nothing uses the budget {quote(name)}.{suggest(name, used)}")
