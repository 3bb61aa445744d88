"""Standard errors that allow for noise which neighbouring rows share.

A gauge's error is taken as independent noise plus a part that decays as exp(-dt / memory). A fit
absorbs much of the slow part, so the residuals alone understate it. Each mixture is therefore
weighed by its restricted likelihood, which allows for what was fitted.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

MEMORIES = 7  # tried, from one row's interval to half of the span
RATIOS = np.append(0.0, np.geomspace(0.01, 1e4, 19))  # of the shared variance to the independent
PRIOR = np.append(1.0, np.full(19, 1 / 19))  # even odds that any of the noise is shared


@dataclass(frozen=True)
class Noise:
    covariance: Array  # of the means that were studied
    odds: float  # that some is shared, as log10

    def error(self, weights: Array) -> float:
        """The standard error of a weighted sum of those means."""
        return float(np.sqrt(np.einsum("i,ij,j", weights, self.covariance, weights)))


def study_noise(seconds: Array, counts: Array, residuals: Array, slopes: Array) -> Noise:
    """Each residual is a mean of `counts` rows; `slopes` has a column for each fitted value."""
    freedom, spreads = seconds.size - slopes.shape[1], counts.mean() / counts
    memories = np.geomspace(np.median(np.diff(seconds)), np.ptp(seconds) / 2.0, MEMORIES)
    columns = np.column_stack([np.linalg.qr(slopes)[0], residuals])
    white, log_size = _whitened(seconds, spreads, columns, memories)
    # The last pivot is the residuals' sum of squares, and the others are what the fit costs.
    products = np.einsum("nmri,nmrj->mrij", white, white)
    pivots = np.diagonal(np.linalg.cholesky(products + _tiny(columns)), axis1=2, axis2=3) ** 2
    log_size += np.log(pivots[..., :-1]).sum(axis=2)
    likelihoods = np.log(PRIOR) - 0.5 * (log_size + freedom * np.log(pivots[..., -1]))

    total = np.logaddexp.reduce
    odds = (total(likelihoods[:, 1:], None) - total(likelihoods[:, 0])) / np.log(10.0)
    # Dividing by two less is Student's allowance for a variance found from few rows.
    variances = pivots[..., -1] / max(freedom - 2, 1)
    independent = np.exp(likelihoods - total(likelihoods, None)) * variances
    shapes = np.exp(-np.abs(seconds[:, None] - seconds)[..., None] / memories)
    shared = (shapes * (independent @ RATIOS)).sum(axis=2)
    return Noise(np.diag(independent.sum() * spreads) + shared, float(odds))


def _tiny(columns: Array) -> Array:
    """Enough to keep a perfect fit from being singular."""
    return np.diag(1e-14 * (columns**2).sum(axis=0) + 1e-100)


def _whitened(
    seconds: Array, spreads: Array, columns: Array, memories: Array
) -> tuple[Array, Array]:
    """The columns without what each row owes to those before it, and the log of the covariance's
    determinant: Kalman's filter, for every memory and ratio at once."""
    decays = np.exp(-np.diff(seconds, prepend=-np.inf)[:, None, None] / memories[:, None])
    uncertainty = np.zeros((MEMORIES, RATIOS.size))
    expected = np.zeros((*uncertainty.shape, columns.shape[1]))
    white, variances = [], []
    for row, decay, spread in zip(columns, decays, spreads, strict=True):
        expected, uncertainty = (
            decay[..., None] * expected,
            RATIOS + decay**2 * (uncertainty - RATIOS),
        )
        surprise, variance = row - expected, uncertainty + spread
        gain = uncertainty / variance
        expected, uncertainty = expected + gain[..., None] * surprise, gain * spread
        white.append(surprise / np.sqrt(variance)[..., None])
        variances.append(variance)
    return np.array(white), np.log(variances).sum(axis=0)
