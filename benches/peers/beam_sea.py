"""beam-sea.toml in Python. Usage: beam_sea.py numba|numba-tuned|diffrax|scipy REALISATIONS

Prints the seconds, without imports and compilation, and the probability of failure. All but scipy use every core.
`numba` is in double precision, with a step that is short enough to read peaks off the samples. `numba-tuned` has
shiproll's own step, its single precision, and its parabola through each peak.
"""

import json
import os
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import scipy.fft

STIFFNESS = 0.36
LINEAR = 0.036
QUADRATIC = 0.3
SOFTENING = 1.0
FAILURE = float(np.radians(40))
HOUR = 3600.0
TUNED = "numba-tuned" in sys.argv
REAL: Any = np.float32 if TUNED else np.float64
STEP = 0.5 if TUNED else 0.25

STEPS = round(HOUR / STEP)
SAMPLES = scipy.fft.next_fast_len(2 * STEPS + 1, real=True)

# Takes the moments of a batch, a row for each run, and counts the failures.
Solver = Callable[[Any], int]


def bin_amplitudes() -> Any:
    spacing = 4 * np.pi / (SAMPLES * STEP)
    peak = 2 * np.pi / 10
    ratio = np.arange(0, 3, spacing)[1:] / peak
    bump = np.exp(-0.5 * ((ratio - 1) / np.where(ratio < 1, 0.07, 0.09)) ** 2)
    density = (1 - 0.287 * np.log(3.3)) * 5 / 16 * 8.5**2 / peak * ratio**-5 * np.exp(-1.25 * ratio**-4) * 3.3**bump
    slopes = 0.8 * (ratio * peak) ** 2 / 9.81 * np.sqrt(density * spacing)
    return np.concatenate([[0], 0.5 * SAMPLES * STIFFNESS * slopes]).astype(REAL)


AMPLITUDES = bin_amplitudes()


def moments(seed: int, runs: int) -> Any:
    normals = np.random.default_rng(seed).standard_normal((runs, 2 * AMPLITUDES.size), dtype=REAL)
    return scipy.fft.irfft(AMPLITUDES * normals.view(np.result_type(REAL, 1j)), SAMPLES)


# Constants of the working precision keep numba from widening it.
K1 = REAL(STIFFNESS)
K3 = REAL(STIFFNESS * SOFTENING)
B1 = REAL(LINEAR)
B2 = REAL(QUADRATIC)
WHOLE = REAL(STEP)
HALF = REAL(STEP / 2)
SIXTH = REAL(STEP / 6)
EIGHT = REAL(8)
LIMIT = REAL(FAILURE)


def restoring_and_damping(roll: Any, rate: Any) -> Any:
    return roll * (K1 - K3 * roll * roll) + rate * (B1 + B2 * abs(rate))


def numba_solver() -> Solver:
    import numba

    load = numba.njit(inline="always", fastmath=True)(restoring_and_damping)

    def failures(records: Any) -> int:
        runs = len(records)
        rolls = np.zeros(runs, REAL)
        rates = np.zeros(runs, REAL)
        earlier = np.zeros(runs, REAL)
        live = np.ones(runs, REAL)
        now = records[:, 0].copy()
        middle = rolls.copy()
        end = rolls.copy()
        for sample in range(0, 2 * STEPS, 2):
            for run in range(runs):
                middle[run] = records[run, sample + 1]
                end[run] = records[run, sample + 2]
            for run in range(runs):
                roll = rolls[run]
                rate = rates[run]
                first = now[run] - load(roll, rate)
                second = middle[run] - load(roll + HALF * rate, rate + HALF * first)
                third = middle[run] - load(roll + HALF * (rate + HALF * first), rate + HALF * second)
                fourth = end[run] - load(roll + WHOLE * (rate + HALF * second), rate + WHOLE * third)
                after = roll + WHOLE * (rate + SIXTH * (first + second + third))
                safe = abs(after) < LIMIT
                if TUNED:
                    rise = abs(after - earlier[run])
                    bend = abs(roll + roll - after - earlier[run])
                    safe &= (rise >= bend) | (rise * rise < EIGHT * bend * (LIMIT - abs(roll)))
                    earlier[run] = roll
                live[run] = live[run] if safe else REAL(0)
                rolls[run] = live[run] * after
                now[run] = end[run]
                rates[run] = live[run] * (rate + SIXTH * (first + second + second + third + third + fourth))
        return runs - int(live.sum())

    compiled: Solver = numba.njit(nogil=True, fastmath=True)(failures)
    return compiled


def diffrax_solver() -> Solver:
    import diffrax
    import jax

    jax.config.update("jax_enable_x64", True)

    def rates(t: Any, state: Any, record: Any) -> Any:
        index, share = jax.numpy.divmod(2 * t / STEP, 1)
        before = record[index.astype(int)]
        after = record[index.astype(int) + 1]
        return state[1], before + share * (after - before) - restoring_and_damping(*state)

    def fails(record: Any) -> Any:
        rolls = diffrax.SaveAt(steps=True, fn=lambda t, state, record: state[0])
        problem = (diffrax.ODETerm(rates), diffrax.Bosh3(), 0.0, HOUR, STEP, (0.0, 0.0), record)
        solution = diffrax.diffeqsolve(*problem, saveat=rolls, max_steps=STEPS + 1, throw=False)
        return ~(abs(solution.ys[:STEPS]) < FAILURE).all()

    batch = jax.jit(jax.vmap(fails))
    return lambda records: int(batch(records).sum())


def scipy_solver() -> Solver:
    import scipy.integrate
    import scipy.interpolate

    def fails(record: Any) -> bool:
        moment = scipy.interpolate.CubicSpline(0.5 * STEP * np.arange(SAMPLES), record)
        margin: Any = lambda t, state: FAILURE - abs(state[0])  # noqa: E731
        margin.terminal = True
        rates: Any = lambda t, state: (state[1], moment(t) - restoring_and_damping(*state))  # noqa: E731
        return bool(scipy.integrate.solve_ivp(rates, (0, HOUR), (0, 0), events=margin, rtol=1e-5, atol=1e-8).status)

    return lambda records: sum(map(fails, records))


def main(peer: str, realisations: int) -> None:
    solve = {"numba": numba_solver, "diffrax": diffrax_solver, "scipy": scipy_solver}[peer.removesuffix("-tuned")]()
    size = 1 if peer == "scipy" else 32
    threads = 1 if peer == "scipy" else os.cpu_count()
    solve(moments(0, size))
    seeds = range(1, realisations // size + 1)
    start = time.perf_counter()
    with ThreadPoolExecutor(threads) as pool:
        failures = sum(pool.map(lambda seed: solve(moments(seed, size)), seeds))
    print(json.dumps({"seconds": time.perf_counter() - start, "probability": failures / (size * len(seeds))}))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
