"""Gamma 2.5, Student t 3 and Poisson 30, each from one function only, with mpmath truths."""

import math

import mpmath as mp
import numpy as np
from scipy import special

from drawwell.plugin import Continuous, Discrete


class GammaPdf(Continuous):
    minimum = 0.0

    def _pdf(self, x):
        return x**1.5 * np.exp(-x) / math.gamma(2.5)


class GammaCdf(Continuous):
    minimum = 0.0

    def _cdf(self, x):
        return special.gammainc(2.5, x)


class GammaQuantile(Continuous):
    minimum = 0.0

    def _quantile(self, p):
        return special.gammaincinv(2.5, p)


class StudentPdf(Continuous):
    def _pdf(self, x):
        return 6 * math.sqrt(3) / (math.pi * (3 + x * x) ** 2)


class StudentCdf(Continuous):
    def _cdf(self, x):
        return special.stdtr(3, x)


class StudentQuantile(Continuous):
    def _quantile(self, p):
        far = -np.cbrt(2 * np.sqrt(3) / np.pi) / np.cbrt(p)  # SciPy 1.15 stops at -1e100
        return np.where(p < 1e-200, far, special.stdtrit(3, p))


class PoissonPdf(Discrete):
    minimum = 0

    def _pdf(self, k):
        return np.exp(k * math.log(30) - 30 - special.gammaln(k + 1))


class PoissonCdf(Discrete):
    minimum = 0

    def _cdf(self, k):
        return special.pdtr(k, 30)


class PoissonQuantile(Discrete):
    minimum = 0

    def _quantile(self, p):
        return np.searchsorted(special.pdtr(np.arange(200), 30), p)


def _student_tail(x):
    tail = mp.betainc(1.5, 0.5, 0, 3 / (3 + mp.mpf(x) ** 2), regularized=True) / 2
    return tail if x > 0 else 1 - tail


def _poisson_mass(k):
    return mp.exp(-30) * mp.mpf(30) ** int(k) / mp.factorial(int(k))


TRUTHS = {
    "gamma 2.5": {
        "classes": (GammaPdf, GammaCdf, GammaQuantile),
        "pdf": lambda x: mp.mpf(x) ** 1.5 * mp.exp(-x) / mp.gamma(2.5),
        "ccdf": lambda x: mp.gammainc(2.5, x, regularized=True),
        "statistics": {
            "mean": 2.5,
            "variance": 2.5,
            "skewness": 2 / math.sqrt(2.5),
            "kurtosis": 2.4,
            "mode": 1.5,
            "entropy": float(2.5 + mp.loggamma(2.5) - 1.5 * mp.digamma(2.5)),
        },
    },
    "student t 3": {
        "classes": (StudentPdf, StudentCdf, StudentQuantile),
        "pdf": lambda x: 6 * mp.sqrt(3) / (mp.pi * (3 + mp.mpf(x) ** 2) ** 2),
        "ccdf": _student_tail,
        "statistics": {
            "mean": 0,
            "variance": 3,
            "skewness": math.nan,
            "kurtosis": math.inf,
            "mode": 0,
            "entropy": float(
                2 * (mp.digamma(2) - mp.digamma(1.5)) + mp.log(mp.sqrt(3) * mp.beta(1.5, 0.5))
            ),
        },
    },
    "poisson 30": {
        "classes": (PoissonPdf, PoissonCdf, PoissonQuantile),
        "pdf": _poisson_mass,
        "ccdf": lambda k: mp.gammainc(int(k) + 1, 0, 30, regularized=True),
        "statistics": {
            "mean": 30,
            "variance": 30,
            "skewness": 30**-0.5,
            "kurtosis": 1 / 30,
            "mode": 29,
            "entropy": float(
                -mp.fsum(_poisson_mass(k) * mp.log(_poisson_mass(k)) for k in range(200))
            ),
        },
    },
}


def worst_errors(law, truth):
    """The worst relative error of each statistic, and function from p = 1e-6 to 1 - 1e-6."""
    tail = np.geomspace(1e-6, 0.45, 14)
    errors = {}

    def note(name, got, want):
        same = got == want or (math.isnan(got) and math.isnan(want))
        error = 0.0 if same else float(abs(got - want) / (abs(want) or 1))
        errors[name] = max(errors.get(name, 0.0), math.inf if math.isnan(error) else error)

    with mp.workdps(40):
        for p in [*tail, *(1 - tail)]:
            for name, above in (("quantile", 1 - mp.mpf(p)), ("cquantile", mp.mpf(p))):
                x = getattr(law, name)(p)
                if isinstance(law, Discrete):
                    right = truth["ccdf"](x) <= above < truth["ccdf"](x - 1)
                    note(name, x, x if right else math.inf)
                else:  # one Newton step on the true ccdf
                    note(name, x, x + (truth["ccdf"](x) - above) / truth["pdf"](x))
            pdf, ccdf = truth["pdf"](x), truth["ccdf"](x)
            for name, want in (("pdf", pdf), ("cdf", 1 - ccdf), ("ccdf", ccdf)):
                note(name, getattr(law, name)(x), want)
                note(name, getattr(law, "log" + name)(x), mp.log(want))
    for name, want in truth["statistics"].items():
        note(name, getattr(law, name), want)
    return errors
