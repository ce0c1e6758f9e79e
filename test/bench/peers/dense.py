"""The peers of `gemm` and `eigh`: the BLAS and LAPACK under SciPy. Reads { job, size }; prints the best time."""

import json
import sys
import timeit

import numpy as np
from scipy.linalg import eigh

request = json.load(sys.stdin)
a, b, c, d = np.random.default_rng(1).random((4, request["size"], request["size"])) - 0.5
symmetric = a + a.T
left = a + 1j * b
right = c + 1j * d
name, job = {
    "real": ("BLAS", lambda: a @ b),
    "complex": ("BLAS", lambda: left @ right),
    "eigh": ("LAPACK", lambda: eigh(symmetric, driver="evd", check_finite=False)),
}[request["job"]]
print(json.dumps({name: 1000 * min(timeit.repeat(job, number=1, repeat=7))}))
