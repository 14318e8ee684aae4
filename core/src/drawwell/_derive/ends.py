"""Power laws that stand for a density where quadrature cannot go: beside an end, and far out."""

import numpy as np

from drawwell._numerics.arrays import Elementwise, Floats


class PowerEnd:
    """The last sliver at a finite end, where floats are too coarse for quadrature.

    The density there is taken as C t^power exp(slope t), with t the distance from the end.
    """

    def __init__(self, log_f: Elementwise, end: float, edge: float) -> None:
        x = end + (edge - end) * np.array([1, 0.5, 0.25])
        t, logs = np.abs(x - end), log_f(x)
        self.end, self.width, self.log_edge = end, float(t[0]), float(logs[0])
        self.power = self.slope = np.nan
        if np.isfinite(logs).all() and t[0] > t[1] > t[2] > 0:
            system = np.stack([np.log(t[1:] / t[0]), t[1:] / t[0] - 1], axis=1)
            self.power, self.slope = np.linalg.solve(system, logs[1:] - logs[0])
        if self.width < 1e-200:  # the logarithms are large here, and a long baseline keeps digits
            far = np.diff(log_f(x[0] * np.array([1, 2.0**256])))[0] / np.log(2.0**256)
            if abs(far - self.power) < 1e-10:
                self.power, self.slope = far, 0.0

    @property
    def fits(self) -> bool:
        return bool(self.power > -1 and abs(self.power) > 1e-5 and abs(self.slope) < 1e-3)

    def log_mass(self, x: Floats) -> Floats:
        """Between the end and x."""
        share, order = np.abs(x - self.end) / self.width, self.power + 1
        tilt = self.slope * (share * order / (order + 1) - 1)
        mass: Floats = self.log_edge + np.log(self.width / order) + order * np.log(share) + tilt
        return mass


class PowerTail:
    """What lies beyond the last point at which the density can be computed: C |x|^(-index - 1)."""

    def __init__(self, log_f: Elementwise, edge: float, whole: bool) -> None:
        reach = np.log2(abs(edge))
        near, middle = 2.0 ** -np.floor(reach / 4), 2.0 ** -np.floor(reach / 8)
        x = edge * np.array([near, middle, 1, 0.5])
        x = np.rint(x) if whole else x
        logs, log_x = log_f(x), np.log(np.abs(x))
        before, self.index, self._local = -np.diff(logs) / np.diff(log_x) - 1
        self._drift, log_x = self.index - before, log_x[:3]
        # A factor log(x)^-g makes the index drift by g / log(x); it decides the borderline moments.
        inverse = np.diff(np.log(log_x)) / np.diff(log_x)
        self.log_power = (self.index - before) / (inverse[1] - inverse[0])
        self.limit = self.index - self.log_power * inverse[1]
        self.edge, self.log_edge = edge, float(logs[2])

    @property
    def fits(self) -> bool:
        """Whether it is like a power law, and ends only because floats do."""
        steady = max(abs(self._drift), abs(self._local - self.index)) < 0.3 * (abs(self.index) + 1)
        return bool(steady and (abs(self.edge) > 2.0**40 or self.log_edge < -100))

    def doubt(self, order: int) -> float:
        """The share of `log_moment` that may be wrong, as the index goes on drifting."""
        if self.index - order >= 1e-9:
            return float(min(4 * abs(self._drift) / (self.index - order), 1))
        # A power of log(x) settles at `limit`. An index that rises faster than that may never.
        return float(self._drift > 1e-6 and (self.limit > order + 1e-3 or self.log_power < -16))

    def log_moment(self, order: int, x: Floats) -> Floats:
        """The log of the integral of |t|^order times the density, from x outwards."""
        borderline = abs(self.limit - order) < 1e-6 and 1e-6 < self.log_power < 1 + 1e-6
        if self.index - order < 1e-9 or borderline:
            return np.full(len(x), np.inf)
        log_f = self.log_edge - (self.index + 1) * np.log(x / self.edge)
        moment: Floats = log_f + (order + 1) * np.log(np.abs(x)) - np.log(self.index - order)
        return moment
