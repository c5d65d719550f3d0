"""The proof alone: with no search before it, it has to find the front itself."""

import math

import numpy as np
import pytest

from takeapart import Product
from takeapart.model.channels import LOSS, TIME
from takeapart.model.job import Job, make_job, with_settings
from takeapart.model.options import Options
from takeapart.solvers.compiled.packing import pack
from takeapart.solvers.infeasibility import blocked_requirement
from takeapart.solvers.proof.subsets.estimate import count_sets, estimate_states
from takeapart.solvers.proof.subsets.passes import Passes
from tests.support import naive
from tests.support.products import nested_product, small_product, what_ifs


def listed(data):
    packed = pack(job := Job(Product(**data)))
    proof = Passes(packed.instance, 2**28)
    list(proof.list_states(math.inf))
    return job, packed, proof


def test_it_lists_each_set_that_can_be_out_once():
    for seed in range(80):
        data = small_product(seed, 6)
        data["resources"] = dict.fromkeys(data["resources"])
        sets = {frozenset(order) for order in naive.orders(data)}
        counts = [sum(len(each) == size for each in sets) for size in range(7)]
        assert [len(layer.complete) for layer in listed(data)[2].layers] == counts


@pytest.mark.parametrize("known_share", [0, 0.5, 1])
def test_it_completes_any_part_of_the_front_with_any_weights(known_share):
    random = np.random.default_rng(0)
    for seed in range(120):
        data = small_product(seed, 6)
        (job, packed, proof), front = listed(data), naive.front(data)
        known = [point for point in front if random.random() < known_share]
        times = np.array([int(time * 10**6) // packed.unit[TIME] for _, time in known], np.int64)
        losses = np.array([(job.rules.residual - int(p * 10**6)) // packed.unit[LOSS] for p, _ in known], np.int64)
        list(proof.bound_states(random.random((8, len(packed.unit))) ** 4))
        list(proof.label_states(times, losses, math.inf))
        found = [plan.exact[:2] for plan in job.front(map(packed.sequence, proof.plans()))]
        assert found == front, seed


def test_it_finds_the_front_with_assemblies_ways_and_what_ifs():
    random, proven = np.random.default_rng(0), 0
    for seed in range(500):
        data = nested_product(seed)
        changes = what_ifs(data, seed) if seed % 2 else {}
        options, front = Options(**changes), naive.front(data, **changes)
        job = make_job(with_settings(Product(**data), options), options)
        if blocked_requirement(job):
            assert not front, seed
        elif len(job.removable) > len(job.done) and (packed := pack(job)).instance.limit.min() >= 0:
            known = [point for point in front if random.random() < 0.4]
            times = [(int(time * 10**6) - packed.base[TIME]) // packed.unit[TIME] for _, time in known]
            losses = [(job.rules.residual - int(p * 10**6) - packed.base[LOSS]) // packed.unit[LOSS] for p, _ in known]
            proof = Passes(packed.instance, 2**28)
            list(proof.list_states(math.inf))
            list(proof.bound_states(random.random((8, len(packed.unit))) ** 4))
            list(proof.label_states(np.array(times, np.int64), np.array(losses, np.int64), math.inf))
            found = [plan.exact[:2] for plan in job.front(map(packed.sequence, proof.plans()))]
            assert found == front, seed
            proven += 1
    assert proven > 350


def test_ways_that_free_the_same_parts_add_no_sets():
    parts = [{"id": n, "time": 1, "after": [n // 2] if n else []} for n in range(14)]
    ways = [part | {"ways": {"undo": {}, "cut": {"time": 2}}} for part in parts]
    (_, _, plain), (_, packed, proof) = listed({"parts": parts}), listed({"parts": ways})
    assert [len(layer.complete) for layer in proof.layers] == [len(layer.complete) for layer in plain.layers]
    assert proof.states / 4 < estimate_states(packed.instance, math.inf) < proof.states * 2


@pytest.mark.parametrize("make", [small_product, nested_product])
def test_the_count_of_sets_is_never_too_high_and_is_exact_for_plain_precedence(make):
    for seed in range(150):
        data = make(seed, 6)
        data["resources"] = dict.fromkeys(data["resources"])
        if blocked_requirement(Job(Product(**data))):
            continue
        _, packed, proof = listed(data)
        counted, sets = count_sets(packed.instance, math.inf), sum(len(layer.complete) for layer in proof.layers)
        plain = not any(part.get("ways") or part.get("after_any") for part in data["parts"])
        assert counted == sets if plain else counted <= sets, seed


def test_the_estimate_finds_a_wide_level_behind_a_bottleneck():
    free = [{"id": f"clip {n}", "time": 1} for n in range(14)]
    behind = [{"id": n, "time": 1, "after": [part["id"] for part in free]} for n in range(40)]
    assert estimate_states(pack(Job(Product(parts=free + behind))).instance, 1e9) > 1e9
