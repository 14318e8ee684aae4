"""Numerical helpers that several plugins need and `scipy.special` does not have."""

from typing import TYPE_CHECKING

from drawwell._lazy import on_use as _on_use

if TYPE_CHECKING:
    from drawwell._numerics.arrays import log1mexp, log_sum
    from drawwell._numerics.interpolation import interpolated
    from drawwell._numerics.scaling import log_ratio, scaled_exp
    from drawwell._numerics.solving import find_root, integrate_logs
    from drawwell.special._binomial import log_binomial_mass
    from drawwell.special._box_cox import BoxCox
    from drawwell.special._counts import guess_count
    from drawwell.special._digamma import digamma_rise
    from drawwell.special._gamma_root import GammaRoot
    from drawwell.special._incomplete_beta import (
        beta_tail,
        log_beta_tail,
        log_beta_tail_odds,
        odds_shares,
    )
    from drawwell.special._incomplete_gamma import (
        gamma_tail,
        gamma_tail_inverse,
        log_gamma_tail,
        log_gamma_tail_inverse,
    )
    from drawwell.special._markov import markov_limits
    from drawwell.special._peak_integrals import integrate_peaks, sum_peaks
    from drawwell.special._power_moments import PowerMoments
    from drawwell.special._ranks import rank_correlation
    from drawwell.special._saddle_point import log_beta_density, log_gamma_density
    from drawwell.special._scipy import scipy_special
    from drawwell.special._stirling import (
        expm1mx,
        gamma_entropy,
        log1pmx,
        log_beta,
        log_minus_digamma,
        stirling_remainder,
    )
else:
    __getattr__, __dir__ = _on_use(
        __name__,
        {
            "_numerics.arrays": "log1mexp log_sum",
            "_numerics.interpolation": "interpolated",
            "_numerics.scaling": "log_ratio scaled_exp",
            "_numerics.solving": "find_root integrate_logs",
            "special._binomial": "log_binomial_mass",
            "special._box_cox": "BoxCox",
            "special._counts": "guess_count",
            "special._digamma": "digamma_rise",
            "special._gamma_root": "GammaRoot",
            "special._incomplete_beta": "beta_tail log_beta_tail log_beta_tail_odds odds_shares",
            "special._incomplete_gamma": (
                "gamma_tail gamma_tail_inverse log_gamma_tail log_gamma_tail_inverse"
            ),
            "special._markov": "markov_limits",
            "special._peak_integrals": "integrate_peaks sum_peaks",
            "special._power_moments": "PowerMoments",
            "special._ranks": "rank_correlation",
            "special._saddle_point": "log_beta_density log_gamma_density",
            "special._scipy": "scipy_special",
            "special._stirling": (
                "expm1mx gamma_entropy log1pmx log_beta log_minus_digamma stirling_remainder"
            ),
        },
    )

__all__ = [
    "BoxCox",
    "GammaRoot",
    "PowerMoments",
    "beta_tail",
    "digamma_rise",
    "expm1mx",
    "find_root",
    "gamma_entropy",
    "gamma_tail",
    "gamma_tail_inverse",
    "guess_count",
    "integrate_logs",
    "integrate_peaks",
    "interpolated",
    "log1mexp",
    "log1pmx",
    "log_beta",
    "log_beta_density",
    "log_beta_tail",
    "log_beta_tail_odds",
    "log_binomial_mass",
    "log_gamma_density",
    "log_gamma_tail",
    "log_gamma_tail_inverse",
    "log_minus_digamma",
    "log_ratio",
    "log_sum",
    "markov_limits",
    "odds_shares",
    "rank_correlation",
    "scaled_exp",
    "scipy_special",
    "stirling_remainder",
    "sum_peaks",
]
