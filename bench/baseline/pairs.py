"""Random pairs of frames. A distance is |U - V| over the diameter 2 sqrt(p), in the Frobenius norm."""

import numpy as np
from numpy.random import Generator
from scipy import linalg

from published import Matrix, skew

Pair = tuple[Matrix, Matrix]


def frame(rng: Generator, n: int, p: int) -> Matrix:
    q, r = linalg.qr(rng.standard_normal((n, p)), mode="economic")
    uniform: Matrix = q * np.sign(np.diag(r))
    return uniform


def independent(rng: Generator, n: int, p: int) -> Pair:
    return frame(rng, n, p), frame(rng, n, p)


def apart(rng: Generator, n: int, p: int, distance: float) -> Pair:
    """Return U and exp(s W) U for a Gaussian skew W, with s bisected to the distance."""
    if n > 10 * p:  # a tall pair is embedded, to spare the n x n work
        basis = frame(rng, n, 10 * p)
        u, v = apart(rng, 10 * p, p, distance)
        return basis @ u, basis @ v
    u = frame(rng, n, p)
    angles, z = linalg.eigh(1j * skew(rng.standard_normal((n, n))))
    angles /= angles[-1]
    coordinates = z.conj().T @ u
    shares = np.sum(abs(coordinates) ** 2, axis=1) / p
    low, high = 0.0, 5.0  # for a semicircle of angles, the distance grows up to here
    for _ in range(60):
        s = (low + high) / 2
        low, high = (s, high) if shares @ np.sin(s * angles / 2) ** 2 < distance**2 else (low, s)
    v = np.real(z @ (np.exp(-1j * s * angles)[:, None] * coordinates))
    # The eigenvectors leave a defect of up to 1e-12, which only the library would take the time to repair.
    return u, v @ (3 * np.eye(p) - v.T @ v) / 2


def flipped(rng: Generator, n: int, p: int, distance: float, signs: int) -> Pair:
    """Return a pair at the distance, with so many columns of the second frame then negated."""
    u, v = apart(rng, n, p, distance)
    return u, v * np.where(rng.permutation(p) < signs, -1, 1)
