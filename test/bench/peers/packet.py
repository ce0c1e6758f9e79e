"""The peers of the `packet` benchmark, on Fourier grids. Reads grids with the exact final state; prints their best times."""

import json
import sys
import time

import numpy as np

GOAL = 1e-8
TOLERANCES = [1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12]


def growth(t, *_):
    return 1.5 * (1 - np.exp(-t))


def with_scipy(stationary, square, initial, tolerance):
    from scipy.integrate import solve_ivp

    matrix = -1j * stationary

    def slope(t, y):
        return matrix @ y - 1j * growth(t) * square * y

    return solve_ivp(slope, [0, 10], initial, method="DOP853", rtol=tolerance, atol=tolerance / 10).y[:, -1]


def with_qutip(stationary, square, initial, tolerance):
    import qutip

    options = {"rtol": tolerance, "atol": tolerance / 10, "nsteps": 10**7}
    if qutip.__version__ < "5":
        options = qutip.Options(**options)
    hamiltonian = [qutip.Qobj(stationary), [qutip.Qobj(np.diag(square)), lambda t, args=None: growth(t)]]
    return qutip.sesolve(hamiltonian, qutip.Qobj(initial), [0, 10], options=options).states[-1].full()[:, 0]


def best_run(solve, grids):
    """The coarsest grid and loosest tolerance that meet the goal, timed warm."""
    for grid in grids:
        x = np.array(grid["x"])
        step = x[1] - x[0]
        initial, final = (np.sqrt(step) * (np.array(grid[name]) @ [1, 1j]) for name in ["initial", "final"])
        kinetic = (2 * np.pi * np.fft.fftfreq(len(x), step)) ** 2 / 2
        stationary = np.fft.ifft(kinetic[:, None] * np.fft.fft(np.eye(len(x)), axis=0), axis=0).real + np.diag(x**2 / 2)
        for tolerance in TOLERANCES:
            if np.linalg.norm(solve(stationary, x**2, initial, tolerance) - final) > GOAL:
                continue
            times = []
            for _ in range(5):
                start = time.perf_counter()
                solve(stationary, x**2, initial, tolerance)
                times.append(1000 * (time.perf_counter() - start))
            return min(times)
    return None


grids = json.load(sys.stdin)
results = {}
for name, solve in [("DOP853", with_scipy), ("QuTiP", with_qutip)]:
    try:
        results[name] = best_run(solve, grids)
    except ImportError:
        pass
print(json.dumps(results))
