"""The proof over subsets: a dynamic programme that takes any product on which few parts can come out at a time.

What a plan can still do, and at what cost, depends only on its state: the set of parts out, and the last of them.
So of two beginnings in one state, one that is no better in any channel can be dropped. There are three passes:

1. `kernels/listing.py` lists every state.
2. `kernels/bounding.py` finds, for each state and some weighted sums of the channels, the least that a completion adds.
3. `kernels/labelling.py` extends beginnings step by step. It drops one only if another in its state is as good, or
   if its bounds show that no completion beats or equals the front that the search has found.

So the plans that get through are the true front. What the search had found decides only how many of the other
beginnings are dropped early: one that leads to the true front can be dropped only for another that does, and those
meet in a fixed order. So the same plans get through on every run.
"""

from takeapart.solvers.proof.subsets.driver import SubsetProof
from takeapart.solvers.proof.subsets.estimate import estimate_states

__all__ = ["SubsetProof", "estimate_states"]
