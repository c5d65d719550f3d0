import numpy as np

from takeapart import generate
from takeapart.model.job import Job
from takeapart.solvers.compiled.packing import pack
from takeapart.solvers.search.peeling import peeled, peeling_ranks


def test_peeled_plans_keep_precedence_and_gain_in_rate():
    job = Job(generate(300, kind="plain", seed=5))
    packed = pack(job)
    shorter = list(peeled(packed.parts(job.removable), peeling_ranks(packed.instance)))
    plans = [plan for parts in shorter for plan in job.plans([packed.sequence(parts)])]
    assert len(plans) > 20
    assert (np.diff([plan.time for plan in plans]) < 0).all()
    half = plans[len(plans) // 2]
    assert half.profit / half.time > 1.3 * plans[0].profit / plans[0].time
