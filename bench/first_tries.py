"""Wide data that a new user hands to `gridsolve(X, y)`, where a proof may be out of reach."""

import multiprocessing
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from instances import Array

SAMPLES, WAVELENGTHS, SUBSTANCES, BANDS = 60, 400, 12, 4


def manual_example(seed: int) -> tuple[Array, Array]:
    """The 100 × 2,000 example of docs/choosing.md."""
    # It needs l0bnb, which the worker must not load before it forks for a call.
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as child:
        return child.submit(_generate_manual_example, seed).result()


def _generate_manual_example(seed: int) -> tuple[Array, Array]:
    import l0bnb

    return l0bnb.gen_synthetic(n=100, p=2000, supp_size=5, snr=2, seed=seed)[:2]


def spectra(seed: int) -> tuple[Array, Array]:
    """Mixtures of substances with broad bands, on a sloping baseline. y is the amount of one."""
    rng = np.random.default_rng(seed)
    wavelength = np.linspace(0, 1, WAVELENGTHS)
    shape = (SUBSTANCES, BANDS, 1)
    distance = (wavelength - rng.uniform(size=shape)) / rng.uniform(0.02, 0.1, size=shape)
    pure = (rng.uniform(0.2, 1, size=shape) * np.exp(-0.5 * distance**2)).sum(axis=1)
    amounts = rng.uniform(size=(SAMPLES, SUBSTANCES))
    offset, slope = rng.normal(scale=0.1, size=(2, SAMPLES, 1))
    noise = rng.normal(scale=0.002, size=(SAMPLES, WAVELENGTHS))
    X = amounts @ pure + offset + slope * wavelength + noise
    return X, amounts[:, 0] + rng.normal(scale=0.03, size=SAMPLES)


MAKERS: dict[str, Callable[[int], tuple[Array, Array]]] = {
    "manual-example": manual_example,
    "spectra": spectra,
}
