"""solve_ivp.py CASES NAME TARGET: times SciPy's LSODA on a cantilever case, at the loosest tolerance that meets the target.

It integrates the modal equations with an analytic Jacobian, and is timed without start-up or files.
"""
import sys
import time
from pathlib import Path

import netCDF4
import numpy as np
import yaml
from scipy.integrate import solve_ivp
from scipy.linalg import eigh

TIME_LIMIT = 60
cases, name, target = Path(sys.argv[1]), sys.argv[2], float(sys.argv[3])
spec = yaml.safe_load((cases / "systems" / f"{name}.yaml").read_text())
law, *others = spec["interfaces"][0]["elements"].values()
if others or law["type"] not in ("hertz", "coulomb"):
    sys.exit("not measured: it has no place for a joint's memory")
keys = {key: float(value) for key, value in law.items() if key != "type"}
expected = np.loadtxt(cases / "expected" / f"{name}.csv", delimiter=",", skiprows=1)


def clamped_modes():
    """The squared frequencies, and the modal rows of z at the tip and at the middle."""
    with netCDF4.Dataset(cases / "bodies/cantilever.ncf") as body, netCDF4.Dataset(cases / "bodies/cantilever-out.exo") as mesh:
        body.set_auto_mask(False)
        mesh.set_auto_mask(False)
        ids, cbmap = mesh["node_num_map"][:], body["cbmap"][:]
        sets = {str(label): mesh[f"node_ns{k + 1}"][:] - 1 for k, label in enumerate(netCDF4.chartostring(mesh["ns_names"][:]))}
        free = ~np.isin(cbmap[:, 0], ids[sets["root"]])
        squares, shapes = eigh(body["Kr"][:][np.ix_(free, free)], body["Mr"][:][np.ix_(free, free)])
        return squares, *(mesh["vals_nod_var3"][:, sets[label][0]][free] @ shapes for label in ("tip", "middle"))


squares, tip, middle = clamped_modes()
n = len(squares)
damping = float(spec["damping"]["alpha"]) + float(spec["damping"]["beta"]) * squares
amplitude, period = (float(spec["loads"][0][key]) for key in ("amplitude", "period"))


def element(y):
    """The force at the tip, and its derivatives by displacement and by velocity."""
    if law["type"] == "hertz":
        depth = max(-tip @ y[:n], 0.0)
        stiffness = 2 * keys["E"] * (keys["R"] * depth) ** 0.5
        return -2 / 3 * stiffness * depth, stiffness, 0.0
    limit, slope = keys["mu"] * keys["Fn"], 5 / keys["vs"]
    share = np.tanh(slope * (tip @ y[n:]))
    return limit * share, 0.0, limit * slope * (1 - share * share)


def rate(t, y):
    if time.perf_counter() > deadline:
        sys.exit(f"did not finish in {TIME_LIMIT} s")
    angle = 2 * np.pi * t / period
    load = amplitude * (np.sin(angle) if angle > np.pi / 2 else np.sin(angle) ** 2)
    return np.concatenate([y[n:], load * middle - element(y)[0] * tip - squares * y[:n] - damping * y[n:]])


def jacobian(_, y):
    _, k, c = element(y)
    coupling = np.outer(tip, tip)
    return np.block([[np.zeros((n, n)), np.eye(n)], [-np.diag(squares) - k * coupling, -np.diag(damping) - c * coupling]])


for tol in 10.0 ** -np.arange(3, 9):
    began = time.perf_counter()
    deadline = began + TIME_LIMIT
    floor = tol * 1e-2 * np.concatenate([1 / np.sqrt(squares), np.ones(n)])
    y = solve_ivp(rate, expected[[0, -1], 0], np.zeros(2 * n), "LSODA", expected[:, 0], jac=jacobian, rtol=tol, atol=floor).y
    seconds = time.perf_counter() - began
    got = np.column_stack([tip @ y[:n], middle @ y[:n], tip @ y[n:], middle @ y[n:]])
    if len(got) < len(expected):
        continue
    error = (np.sqrt(((got - expected[:, 1:]) ** 2).mean(axis=0)) / expected[:, 1:].std(axis=0)).max()
    if error <= target:
        print(f"{seconds:.1f} s, LSODA at rtol {tol:.0e}, error {error:.1e}")
        break
else:
    print("no tolerance reached the target")
