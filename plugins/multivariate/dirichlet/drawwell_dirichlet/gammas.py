"""Where version 0.1.0 had `drawwell_gamma.variates`, kept for the plugins that import it."""

from drawwell_gamma.variates import Gammas, Shape, gammas_by_rejection

__all__ = ["Gammas", "Shape", "gammas_by_rejection"]
