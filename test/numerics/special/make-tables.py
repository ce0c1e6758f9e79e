"""Writes the tables beside this file: values from mpmath at 40 digits or more, rounded to doubles.

Run it with any Python that has mpmath. The tests read only the stored tables.
"""

import json
from pathlib import Path

import mpmath as mp

LIMITS = {"maxterms": 10**6, "maxprec": 10**5}


def parts(*values):
    return [float(part) for value in values for part in (mp.re(value), mp.im(value))]


def whittaker(l, eta, rho):
    """W(-iη, l + 1/2, -2iρ), which is proportional to H⁺, and its logarithmic derivative in ρ."""
    k, m, z = -1j * mp.mpc(eta), mp.mpf(l) + 0.5, -2j * mp.mpc(rho)
    value = mp.whitw(k, m, z, **LIMITS)
    return value, (z / 2 - k - mp.whitw(k + 1, m, z, **LIMITS) / value) / rho


def wave_row(l, eta, rho):
    order, charge, point = mp.mpf(l), mp.mpf(eta), mp.mpf(rho)
    value, slope = whittaker(l, eta, rho)
    phase = mp.loggamma(order + 1 + 1j * charge).imag - order * mp.pi / 2
    outgoing = value * mp.exp(mp.pi * charge / 2 + 1j * phase)
    regular, raised = (mp.coulombf(order + n, charge, point, **LIMITS).real for n in (0, 1))
    up = order + 1
    regular_slope = (up / point + charge / up) * regular - mp.hypot(1, charge / up) * raised
    exponent = int(mp.nint(mp.log(abs(outgoing), 2)))
    scale = mp.mpf(2) ** exponent
    scaled = [regular * scale, outgoing.real / scale, regular_slope * scale, (outgoing * slope).real / scale]
    return [l, eta, rho, *map(float, scaled), exponent]


def outgoing_row(l, eta, rho):
    return [l, *parts(eta, rho, whittaker(l, eta, rho)[1])]


def write(name, columns, rows):
    source = f"mpmath {mp.__version__}, by make-tables.py"
    table = {"source": source, "columns": columns.split(), "rows": rows}
    (Path(__file__).parent / f"{name}.json").write_text(json.dumps(table))


mp.mp.dps = 40
points = [complex(x, y) for x in (-40.3, -2.999999, -0.5, 1e-8, 0.5, 1, 6.9, 150) for y in (-30, 0, 1e-9, 2, 400)]
write("log-gamma", "z.re z.im value.re value.im", [parts(z, mp.loggamma(z)) for z in points])

waves = [
    (l, eta, rho)
    for l in (-0.5, 0, 2.3, 40, 300.25)
    for eta in (-200, -3, 0, 0.7, 60)
    for rho in (1e-6, 0.9, 13, 125, 700, 3e4, 1e7)
]
write("coulomb-waves", "l eta rho F G dF dG exponent", [wave_row(*each) for each in waves])

columns = "l eta.re eta.im rho.re rho.im value.re value.im"
resonances = [
    (l, c / k, k * r)
    for l in (0, 1.5, 40)
    for c in (-20, 0, 9)
    for k in (1 - 0.1j, 0.6 - 0.8j, 0.01 - 0.7j)
    for r in (0.05, 25)
]
closed = [(l, -1j * c, 1j * x) for l in (-0.5, 0, 7) for c in (-300.4, -2.5, 0, 30) for x in (1e-7, 0.3, 45, 900)]
write("outgoing-waves", columns, [outgoing_row(*each) for each in resonances + closed])

mp.mp.dps = 160
barriers = [(18, 0, 3), (18, 0, 56), (60, 0, 9), (0, 25, 4), (2.5, 8, 0.01), (3, -4, 0.1), (0, -4, 7)]
narrow = [(l, c / k, k * r) for l, c, r in barriers for k in (1, 1 - 1e-12j, 1 - 1e-40j)]
write("narrow-resonances", columns, [outgoing_row(*each) for each in narrow])
