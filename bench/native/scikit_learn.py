"""Solves an exported task with scikit-learn: python3 scikit_learn.py FOLDER SETTING TOL"""
import sys
import time
import warnings
from pathlib import Path

import numpy as np
from scipy import sparse
from sklearn import linear_model

warnings.simplefilter("ignore")
folder, setting, tol = Path(sys.argv[1]), sys.argv[2], float(sys.argv[3])
ENDLESS = 2**31 - 1


def read(name, kind="<f8"):
    return np.fromfile(folder / name, kind)


m, n, _, intercept, _ = read("about")
m, n, b, alphas = int(m), int(n), read("b"), read("lambdas") / m
if (folder / "starts").exists():
    A = sparse.csc_matrix((read("values"), read("index", "<i4"), read("starts", "<i4")), shape=(m, n))
else:
    A = read("values").reshape((m, n), order="F")
if setting == "liblinear":
    A = np.ascontiguousarray(A)


def solve():
    """One row for each alpha: the coefficients, then the intercept if there is one."""
    if setting == "liblinear":
        model = linear_model.LogisticRegression(
            penalty="l1", C=1 / (m * alphas[0]), solver="liblinear", fit_intercept=False, tol=tol, max_iter=ENDLESS, random_state=0)
        return model.fit(A, b).coef_
    if sparse.issparse(A):
        model = linear_model.Lasso(alphas[0], fit_intercept=bool(intercept), tol=tol, max_iter=ENDLESS, copy_X=False).fit(A, b)
        return np.append(model.coef_, [model.intercept_] if intercept else [])
    X, y = (np.asfortranarray(A - A.mean(0)), b - b.mean()) if intercept else (A, b)
    if setting == "lars":
        knots, _, path = linear_model.lars_path(X, y, method="lasso", alpha_min=alphas[-1], max_iter=20 * m, copy_X=True)
        x = path[:, -1:] if len(alphas) == 1 else np.array([np.interp(-alphas, -knots, row) for row in path])
    else:
        gram = {"precompute": X.T @ X, "Xy": X.T @ y} if setting == "gram" else {"precompute": False}
        x = linear_model.lasso_path(X, y, alphas=alphas, tol=tol, max_iter=ENDLESS, copy_X=False, check_input=False, **gram)[1]
    return np.vstack([x, b.mean() - A.mean(0) @ x]).T if intercept else x.T


print(time.process_time(), flush=True)
seconds, first = np.inf, time.perf_counter()
while time.perf_counter() - first < 0.25:
    start, used = time.perf_counter(), time.process_time()
    points = solve()
    seconds = min(seconds, time.perf_counter() - start, time.process_time() - used)
np.append(seconds, points).astype("<f8").tofile(folder / "answer")
