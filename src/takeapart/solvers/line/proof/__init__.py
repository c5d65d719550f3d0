"""The proof for any line: branch, bound and remember, for one open corner of the front at a time.

A corner asks whether a line within some time has less than some loss. Depth first, the proof either adds a step to the
open station or closes it. It turns back where

- no completion can have less loss (`kernels/bounding.py`);
- it has been at the same steps before, and was no worse off (`kernels/memory.py`); or
- the line would take a step that it could have taken at an earlier station (`kernels/branching.py`).

Each line that it meets lowers the loss to beat. Once no branch is left, the corner is ruled out.
"""

from takeapart.solvers.line.proof.driver import LineProof, in_reach

__all__ = ["LineProof", "in_reach"]
