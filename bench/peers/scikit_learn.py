"""Time one of scikit-learn's algorithms on a CSV with the columns lat, lon and keywords.

Coordinates are projected to metres first. LDA's documents are DBSCAN's clusters. Only the fit is timed.
"""

from __future__ import annotations

import argparse
import csv
import json
import math
import time
from collections import Counter

import numpy as np
from sklearn.cluster import DBSCAN, HDBSCAN
from sklearn.decomposition import LatentDirichletAllocation
from sklearn.feature_extraction import DictVectorizer

METRES_A_DEGREE = math.radians(6_371_000.0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("algorithm", choices=["dbscan", "hdbscan", "lda"])
    parser.add_argument("csv")
    parser.add_argument("eps", type=float)
    parser.add_argument("min_points", type=int)
    parser.add_argument("topics", type=int)
    args = parser.parse_args()

    with open(args.csv, newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    data = np.array([(float(row["lon"]), float(row["lat"])) for row in rows]) * METRES_A_DEGREE
    data[:, 0] *= math.cos(math.radians(data[:, 1].mean() / METRES_A_DEGREE))

    model = DBSCAN(eps=args.eps, min_samples=args.min_points)
    if args.algorithm == "hdbscan":
        model = HDBSCAN(min_cluster_size=args.min_points, copy=False)
    elif args.algorithm == "lda":
        documents: dict[int, Counter[str]] = {}
        for row, label in zip(rows, model.fit(data).labels_, strict=True):
            if label >= 0:
                documents.setdefault(label, Counter()).update(row["keywords"].split(","))
        data = DictVectorizer().fit_transform(documents.values())
        model = LatentDirichletAllocation(args.topics, learning_method="batch", max_iter=10, random_state=0)

    start = time.perf_counter()
    model.fit(data)
    seconds = time.perf_counter() - start
    clusters = data.shape[0] if args.algorithm == "lda" else int(model.labels_.max()) + 1
    print(json.dumps({"seconds": seconds, "clusters": clusters}))


if __name__ == "__main__":
    main()
