"""What-ifs, applied: the job that a solver is given."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import combinations
from typing import Any

from takeapart.model.channels import FIRST_RESOURCE, TIME
from takeapart.model.consistency import no_resource, resource_named
from takeapart.model.errors import InputError, PlanError, Problem, quote
from takeapart.model.evaluation import Evaluator, evaluator
from takeapart.model.missing import without
from takeapart.model.numbers import millionths
from takeapart.model.options import Options
from takeapart.model.parts import Part, step_name
from takeapart.model.plan import Plan, unbeaten
from takeapart.model.precedence import within_reach
from takeapart.model.product import Product
from takeapart.model.references import parts_only


@dataclass(frozen=True)
class Job:
    """A product without its missing parts and with every requirement marked, and what else a plan must respect."""

    product: Product
    done: tuple[str, ...] = ()
    stuck: frozenset[str] = frozenset()  # steps
    within: Decimal | None = None
    required_ways: frozenset[str] = frozenset()  # steps; their parts are marked as required
    by_name: bool = False  # whether messages call a part by its name, for readers who never type an id

    @property
    def rules(self) -> Evaluator:
        return evaluator(self.product)

    def called(self, name: str) -> str:
        """What a message calls a part or a step."""
        rules = self.rules
        _, _, way, part = rules.removals[rules.steps_named(name)[0]]
        if not self.by_name or not part.name:
            return name
        return part.name if name == part.id else f"{part.name} ({way})"

    @cached_property
    def forced(self) -> frozenset[str]:
        """Steps that every plan takes: those done or required, and the ways that required parts cannot do without."""
        rules, forced = self.rules, {*self.done, *self.required_ways}
        count = None
        while rules.has_rivals and rules.required and count != len(forced):
            count = len(forced)
            forced |= _forced_by_requirements(rules, self.stuck | _rivals(rules, forced))
        return frozenset(forced)

    @cached_property
    def barred(self) -> frozenset[str]:
        """The steps that no plan takes: those that are stuck, and the rivals of those that are forced."""
        return self.stuck | _rivals(self.rules, self.forced)

    @cached_property
    def removable(self) -> list[str]:
        """Every step that may be taken, the done ones included, in an order that respects precedence.

        Ways exclude each other, so no plan need hold them all, and some may be in no plan.
        """
        return [step.name for step in within_reach(self.rules.removals, self.barred)]

    def plans(self, sequences: Iterable[tuple[str, ...]]) -> Iterator[Plan]:
        """The plan of each sequence, by the plain evaluation. Raises `PlanError` if one does not fit the job."""
        for plan in self.rules.plans(sequences):
            self.admit(plan)
            yield plan

    def admit(self, plan: Plan) -> None:
        """Raises `PlanError` if a plan of the product goes against a what-if."""
        if plan.sequence[: len(self.done)] != self.done:
            raise PlanError("the plan does not start with the steps that are done.")
        if self.stuck and not self.stuck.isdisjoint(plan.sequence):
            raise PlanError("the plan removes a part that is stuck.")
        if self.required_ways and not self.required_ways.issubset(plan.sequence):
            raise PlanError("the plan does not take a way that is required.")
        if self.within is not None and plan.exact.time > self.within:
            raise PlanError(f"the plan takes {plan.exact.time}, more than the {self.within} allowed.")

    def front(self, sequences: Iterable[tuple[str, ...]]) -> tuple[Plan, ...]:
        """The plans that none of the others beats, by rising time."""
        return unbeaten(self.plans(sequences))


def _rivals(rules: Evaluator, names: Iterable[str]) -> set[str]:
    """The other ways of the parts that these steps remove."""
    steps = rules.indices(names)
    return {rules.names[rival] for step in steps for rival in rules.steps_of[rules.part_of[step]] if rival != step}


def _forced_by_requirements(rules: Evaluator, barred: frozenset[str]) -> set[str]:
    """The ways that all open ways of an unavoidable part come after. Of two that clash, only the first is given."""
    free = {rules.index[step.name] for step in within_reach(rules.removals, barred)}
    forced, queue = set(), sorted(rules.required)
    seen: dict[int, set[int]] = {}  # a part is looked at again once it has lost a way
    for part in queue:
        ways = free.intersection(rules.steps_of[part])
        if not ways or seen.get(part) == ways:
            continue
        seen[part] = ways
        for step in sorted(frozenset.intersection(*(rules.after[way] for way in ways))):
            if step in free:
                forced.add(rules.names[step])
                free -= set(rules.steps_of[rules.part_of[step]]) - {step}
        queue += sorted(set.intersection(*map(rules.parts_needed, ways)))
    return forced


def limits(job: Job) -> dict[int, int]:
    """The most that a plan may sum to in each limited channel, in millionths."""
    given = {TIME: job.within, **dict(enumerate(job.product.resources.values(), FIRST_RESOURCE))}
    return {channel: millionths(limit) for channel, limit in given.items() if limit is not None}


def with_settings(product: Product, options: Options) -> Product:
    """The product with the budgets, the times of tool and direction changes and the fixed stations of `options`."""
    budgets = {resource_named(name, product.resources): amount for name, amount in options.budget.items()}
    for name in budgets:
        if name not in product.resources:
            raise InputError(Problem("budget", no_resource(name, product.resources)))
    changes: dict[str, Any] = {"resources": {**product.resources, **budgets}}
    for key in ("tool_change", "direction_change"):
        if (time := getattr(options, key)) is not None:
            changes[key] = getattr(product, key).replace(time=time)
    if options.at:
        changes["parts"] = _fixed(product, options.at)
    same = all(getattr(product, key) == value for key, value in changes.items())
    return product if same else product.replace(**changes)


def _fixed(product: Product, stations: Mapping[str, int]) -> tuple[Part, ...]:
    """The parts with these fixed stations. One given for a part holds for all its ways, but those that are named."""
    rules, parts = evaluator(product), list(product.parts)
    if unknown := [Problem("at", rules.no_part(name)) for name in stations if not rules.knows(name)]:
        raise InputError(*unknown)
    for number in {rules.part_of[rules.steps_named(name)[0]] for name in stations}:
        part, ways = parts[number], {}
        for name, way in part.ways.items():
            own = None if part.id in stations else way.fixed_station
            ways[name] = way.replace(fixed_station=stations.get(step_name(part.id, name), own))
        parts[number] = part.replace(fixed_station=stations.get(part.id, part.fixed_station), ways=ways)
    return tuple(parts)


def make_job(product: Product, options: Options) -> Job:
    """Applies the what-ifs of `options` to a product that already has their settings."""
    rules = evaluator(product)
    if problems := list(_unknown(rules, options)) or list(_contradictions(rules, options)):
        raise InputError(*problems)
    if options.missing:
        product = without(product, options.missing)
        rules = evaluator(product)
    if broken := rules.walk(options.done).broken:
        raise InputError(*(Problem("done", fault) for fault in broken))
    # A name that is no longer known belongs to a missing part.
    stuck_steps = (step for name in filter(rules.knows, options.stuck) for step in rules.steps_named(name))
    stuck = frozenset(rules.names[step] for step in stuck_steps)
    require = list(filter(rules.knows, options.require))
    required = {rules.part_of[rules.steps_named(name)[0]] for name in require}
    if options.complete:
        required.update(step.part for step in within_reach(rules.removals, stuck | _rivals(rules, options.done)))
    if required:
        parts = (p.model_copy(update={"required": True}) if n in required else p for n, p in enumerate(product.parts))
        product = product.model_copy(update={"parts": tuple(parts)})
    return Job(product, options.done, stuck, options.within, frozenset(require).difference(rules.part_index))


def _unknown(rules: Evaluator, options: Options) -> Iterator[Problem]:
    for key in ("require", "stuck", "missing", "done"):
        for name in getattr(options, key):
            if not rules.knows(name) or (key == "done" and name not in rules.index):
                yield Problem(key, rules.no_part(name))
            elif key == "missing" and name not in rules.part_index:
                yield Problem(key, parts_only(name, rules.removals[rules.index[name]].figures))


def _contradictions(rules: Evaluator, options: Options) -> Iterator[Problem]:
    keys = ("done", "stuck", "missing")
    steps = {key: {step for name in getattr(options, key) for step in rules.steps_named(name)} for key in keys}
    for first, second in combinations(keys, 2):
        for name in sorted(rules.shortest_names(steps[first] & steps[second])):
            yield Problem(second, f"{quote(name)} cannot be both {first} and {second}.")
    for step in sorted(steps["done"]):
        for assembly in (rules.parts[each].id for each in rules.tree.around(rules.part_of[step])):
            if assembly in options.missing:
                name = quote(rules.names[step])
                yield Problem("done", f"{name} cannot be done: it is inside {quote(assembly)}, which is missing.")
