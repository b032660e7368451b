"""The L0BnB toolkit's `gen_synthetic`, under the toolkit's name for this module."""

import numpy as np

from ._data.arrays import Floats

__all__ = ["gen_synthetic"]


def gen_synthetic(
    n: int, p: int, supp_size: int = 10, rho: float = 0, snr: float = 10, seed: int | None = 1
) -> tuple[Floats, Floats, Floats]:
    """Return x, y and b, with y = xb + noise: the toolkit's numbers for the same seed.

    The columns of x are normal with correlation `rho`, b is 1 in `supp_size` evenly spaced
    places, and the variance of xb is `snr` times that of the noise. NumPy's global generator
    is left alone.
    """
    if n < 2 or p < 1 or supp_size < 0:
        raise ValueError(f"need n ≥ 2, p ≥ 1 and supp_size ≥ 0, not {n}, {p} and {supp_size}")
    if not 0 <= rho < 1:
        raise ValueError(f"rho must be at least 0 and below 1, not {rho}")
    if not snr > 0:
        raise ValueError(f"snr must be positive, not {snr}")
    generator = np.random.RandomState(seed)
    x = generator.standard_normal((n, p))
    x += np.sqrt(rho / (1 - rho)) * generator.standard_normal((n, 1))
    b = np.zeros(p)
    for i in range(supp_size):
        b[int(i * (p / supp_size))] = 1
    signal = x @ b
    noise = generator.normal(scale=np.sqrt(signal.std(ddof=1) ** 2 / snr), size=n)
    return x, signal + noise, b
