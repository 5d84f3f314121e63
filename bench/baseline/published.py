"""The published logarithms on SciPy.

`log` is the algebraic iteration of Mataigne, Zimmermann and Miolane (2025) with the accelerated forward scheme, which
takes one real Schur decomposition in each step. `shoot` is the shooting of Zimmermann and Hueper (2022) on two points.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import linalg

Matrix = NDArray[np.float64]

TOLERANCE = 1e-12  # the library's default
MAX_ITERATIONS = 300


class NoConvergence(ArithmeticError):
    """The iteration ran out of steps, or met a half turn."""


def skew(a: Matrix) -> Matrix:
    return (a - a.T) / 2


def length(u: Matrix, delta: Matrix, beta: float) -> float:
    a = u.T @ delta
    return float(np.sqrt(beta * linalg.norm(a) ** 2 + linalg.norm(delta - u @ a) ** 2))


def exp(u: Matrix, delta: Matrix, beta: float) -> Matrix:
    p = u.shape[1]
    q = linalg.qr(np.hstack([u, delta]), mode="economic")[0][:, p:]
    a, b = skew(u.T @ delta), q.T @ delta
    x = np.block([[2 * beta * a, -b.T], [b, np.zeros((len(b), len(b)))]])
    end: Matrix = np.hstack([u, q]) @ linalg.expm(x)[:, :p] @ linalg.expm((1 - 2 * beta) * a)
    return end


def rotation_log(v: Matrix) -> Matrix:
    t, z = linalg.schur(v, check_finite=False)
    first = np.flatnonzero(np.diag(t, -1))
    lone = np.ones(len(v), bool)
    lone[first] = lone[first + 1] = False
    if np.any(np.diag(t)[lone] < 0):
        raise NoConvergence("an eigenvalue is -1")
    angle = np.arctan2(t[first + 1, first] - t[first, first + 1], 2 * t[first, first])
    half: Matrix = (z[:, first + 1] * angle) @ z[:, first].T
    return half - half.T


def sylvester(s: Matrix, c: Matrix) -> Matrix:
    """Solve s x + x s = c for a symmetric s."""
    w, z = linalg.eigh(s, check_finite=False, driver="evd" if len(s) > 1 else "ev")
    x: Matrix = z @ ((z.T @ c @ z) / (w[:, None] + w)) @ z.T
    return x


def lift(u: Matrix, target: Matrix) -> tuple[Matrix, Matrix]:
    """Return Q, and the rotation nearest to the identity whose first columns are the target in the basis [U Q]."""
    p = u.shape[1]
    basis, r = linalg.qr(np.hstack([u, target]), mode="economic", check_finite=False)
    columns = np.vstack([u.T @ target, r[p:, p:]])
    v = linalg.qr(columns, check_finite=False)[0]
    v[:, :p] = columns
    left, _, right = linalg.svd(v[p:, p:], check_finite=False)
    v[:, p:] = v[:, p:] @ right.T
    v[p:] = left.T @ v[p:]
    if linalg.det(v) < 0:
        v[:, -1] *= -1
    return basis[:, p:] @ left, v


def log(u: Matrix, target: Matrix, beta: float) -> Matrix:
    """Turn the completion V until log(V diag(exp(-tau A), I)) = [2 beta A, -B'; B, C] has C = 0, for n > p."""
    p, tau = u.shape[1], 1 - 2 * beta
    q, v = lift(u, target)
    guess = np.zeros((p, p))  # of A, which the canonical metric does not need
    if tau:
        x = rotation_log(v)
        guess = skew(sylvester(np.eye(p) / 2 - tau / 12 * x[p:, :p].T @ x[p:, :p], x[:p, :p]))
    for _ in range(MAX_ITERATIONS):
        x = rotation_log(np.hstack([v[:, :p] @ linalg.expm(-tau * guess), v[:, p:]]) if tau else v)
        a: Matrix = x[:p, :p] / (2 * beta)
        b: Matrix = x[p:, :p]
        c: Matrix = x[p:, p:]
        if linalg.norm(c) + (linalg.norm(a - guess) if tau else 0) <= TOLERANCE:
            return u @ a + q @ b
        v[:, p:] = v[:, p:] @ linalg.expm(skew(sylvester(b @ b.T / 12 - np.eye(len(b)) / 2, c)))
        if tau:
            turn = linalg.expm(-tau * a)
            guess = skew(a - tau * turn @ (a - guess) @ turn.T)
    raise NoConvergence(f"no convergence in {MAX_ITERATIONS} iterations")


def tilt(point: Matrix, z: Matrix, size: float) -> Matrix:
    """Project z on the tangent space at a point, and give it the size."""
    inner = point.T @ z
    tangent = z - point @ ((inner + inner.T) / 2)
    scaled: Matrix = tangent * (size / linalg.norm(tangent))
    return scaled


def shoot(u: Matrix, target: Matrix, beta: float) -> Matrix:
    """Add the gap at the geodesic's end to its velocity until none is left. The normal part must have full rank."""
    p = u.shape[1]
    overlap = u.T @ target
    normal = target - u @ overlap
    try:
        r = linalg.cholesky(normal.T @ normal, check_finite=False)  # Q = normal / r is never formed
    except linalg.LinAlgError as error:
        raise NoConvergence("the normal part loses rank") from error
    start, goal = np.eye(2 * p, p), np.vstack([overlap, r])
    velocity, x = tilt(start, goal, linalg.norm(goal - start)), np.zeros((2 * p, 2 * p))
    for _ in range(MAX_ITERATIONS):
        a, b = velocity[:p], velocity[p:]
        x[:p, :p], x[p:, :p], x[:p, p:] = 2 * beta * a, b, -b.T
        end = linalg.expm(x)[:, :p]
        if beta != 0.5:
            end = end @ linalg.expm((1 - 2 * beta) * a)
        miss = linalg.norm(goal - end)
        if miss <= TOLERANCE:
            delta: Matrix = u @ a + normal @ linalg.solve_triangular(r, b, check_finite=False)
            return delta
        velocity += tilt(start, tilt(end, goal - end, miss), miss)
    raise NoConvergence(f"no convergence in {MAX_ITERATIONS} iterations")


def subspace_log(u: Matrix, v: Matrix) -> Matrix:
    """The closed form in principal angles, by one SVD of order p."""
    overlap = u.T @ v
    left, cosines, right = linalg.svd(overlap, check_finite=False)
    normal = (v - u @ overlap) @ right.T
    angles = np.arctan2(np.sqrt(np.einsum("ij,ij->j", normal, normal)), cosines)
    delta: Matrix = normal @ (left / np.sinc(angles / np.pi)).T
    return delta
