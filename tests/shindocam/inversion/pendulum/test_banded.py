import numpy as np
from scipy import sparse

from shindocam.inversion.pendulum.banded import BorderedBandSolver


def test_the_solution_is_that_of_dense_least_squares():
    random, size = np.random.default_rng(0), 20

    def block():
        return sparse.diags_array(random.normal(size=3), offsets=[-2, 0, 1], shape=(size, size))

    by_series = sparse.block_array([[block(), block()] for _ in range(3)], format="csr")
    by_constants, right = random.normal(size=(3 * size + 2, 2)), random.normal(size=3 * size + 2)
    series, constants = BorderedBandSolver(by_series, by_constants, 2).solve(right)
    dense = np.hstack([np.pad(by_series.toarray(), ((0, 2), (0, 0))), by_constants])
    assert np.allclose(np.r_[series.T.ravel(), constants], np.linalg.lstsq(dense, right)[0])
