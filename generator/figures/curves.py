"""Signals in time, from their transforms. These floats are only ever drawn."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from generator.lockstep import stage
from solver.polynomials import Polynomial, coefficients, roots_at_origin
from solver.transfer import TransferFunction

Samples = NDArray[np.floating[Any]]

SAMPLES = 257


@stage
def sampled(transform: TransferFunction, duration: float) -> Samples:
    """The inverse transform at SAMPLES even times from 0 to `duration`, leaving out any impulse at 0."""
    top, bottom = _floats(transform.numerator), _floats(transform.denominator)
    order = len(bottom) - 1
    if not order or not transform:
        return np.zeros(SAMPLES)
    if len(top) > order:
        top = np.polydiv(top, bottom)[1][-order:]
    # Measuring s in units of the poles' own size keeps the companion matrix well scaled.
    unit = max(1 / duration, *(abs(each / bottom[0]) ** (1 / n) for n, each in enumerate(bottom[1:], start=1)))
    powers = unit ** -np.arange(order, dtype=float) / bottom[0]
    companion = np.eye(order, k=-1)
    companion[0] = -bottom[1:] * powers / unit
    step = _exponential(companion * (unit * duration / (SAMPLES - 1)))
    states, known = np.eye(order, SAMPLES), 1
    while known < SAMPLES:
        states[:, known : 2 * known] = step.dot(states[:, : min(known, SAMPLES - known)])
        step, known = step.dot(step), 2 * known
    return np.asarray((top * powers[-len(top) :]).dot(states[-len(top) :]))


@stage
def poles(of: Polynomial) -> NDArray[np.complex128]:
    """Those away from the origin."""
    descending = _floats(of)
    companion = np.eye(len(descending) - roots_at_origin(of) - 1, k=-1)
    companion[:1] = -descending[1 : len(companion) + 1] / descending[0]
    return np.linalg.eigvals(companion).astype(complex)


def _floats(of: Polynomial) -> Samples:
    return np.array([float(each) for each in (of.to_dense() if of.ring.domain.is_QQ else coefficients(of)[::-1])])


def _exponential(matrix: Samples) -> Samples:
    halvings = max(0, math.ceil(math.log2(max(np.abs(matrix).sum(axis=1).max(), 1e-9)))) + 3
    small = matrix / 2.0**halvings
    result = identity = np.eye(len(matrix))
    for n in range(9, 0, -1):
        result = identity + small.dot(result) / n
    for _ in range(halvings):
        result = result.dot(result)
    return result
