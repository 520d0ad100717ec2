"""The measured roll damping of KVLCC2 at 1:68, and each method's."""

from dataclasses import dataclass, replace

from .program import Program
from .ships import Ship

MODEL = """
ship = { length_m = 4.70588, draught_m = 0.305882, gm_m = 0.084265, roll_gyradius_m = 0.341176 }
hull = { scale = 0.852941, bow = "-x", baseline = -0.358677 }
period.natural_frequency_rad_s = 2.47
"""
SCALE = 68
ROUNDING = 0.051


@dataclass(frozen=True)
class Decay:
    full_scale_speed_kn: float
    amplitude_deg: float
    ratio: float


DECAYS = (Decay(0, 5, 0.0049), Decay(0, 8, 0.0071), Decay(15.5, 5, 0.0132))


def ratios(program: Program, tanker: Ship) -> dict[str, list[float]]:
    """Each method's equivalent damping ratio in each decay. The errors that `estimate` quotes must agree."""
    found: dict[str, list[float]] = {}
    for index, decay in enumerate(DECAYS):
        overrides = [
            f"ship.speed_kn={decay.full_scale_speed_kn / SCALE**0.5}",
            f"estimate.amplitude_deg={decay.amplitude_deg}",
        ]
        for method in program.run("estimate", replace(tanker, scenario=MODEL), overrides)["damping_methods"]:
            name, ratio = method["method"], method["equivalent_ratio"]
            found.setdefault(name, []).append(ratio)
            quoted = method["over_measured_kvlcc2"][index]
            if abs(ratio / decay.ratio - quoted) > ROUNDING:
                raise SystemExit(f"`estimate` quotes {quoted} for {name}, not {ratio / decay.ratio:.2f}. Correct it.")
    return found
