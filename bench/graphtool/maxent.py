"""Time graph-tool's sampler of the undirected binary configuration model.

The model is its maximum-entropy block model with one block. Prints one JSON
object: the means over the replicates, on one thread, after one to warm up.
"""

import argparse
import json
import time

import graph_tool
import numpy
from graph_tool.clustering import global_clustering
from graph_tool.correlations import scalar_assortativity
from graph_tool.generation import generate_maxent_sbm
from graph_tool.topology import kcore_decomposition


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("theta", help="a file with each node's theta, one a line")
    parser.add_argument("--replicates", type=int, default=10)
    parser.add_argument("--statistics", action="store_true",
                        help="also compute global clustering, assortativity and cores")
    args = parser.parse_args()

    graph_tool.openmp_set_num_threads(1)
    graph_tool.seed_rng(1)
    fugacity = numpy.exp(-numpy.loadtxt(args.theta, ndmin=1))
    block = numpy.zeros(len(fugacity), dtype="int32")

    def replicate() -> dict[str, float]:
        start = time.process_time()
        graph = generate_maxent_sbm(block, numpy.ones((1, 1)), fugacity)
        drawn = time.process_time()
        result = {"draw": drawn - start, "edges": graph.num_edges()}
        if args.statistics:
            result["transitivity"] = global_clustering(graph)[0]
            result["assortativity"] = scalar_assortativity(graph, "total")[0]
            result["max_core"] = int(kcore_decomposition(graph).a.max())
            result["statistics"] = time.process_time() - drawn
        return result

    if len(fugacity) <= 1_000_000:  # a larger one takes minutes, and leaves nothing warm
        replicate()
    results = [replicate() for _ in range(args.replicates)]
    print(json.dumps({key: sum(r[key] for r in results) / len(results) for key in results[0]}))


if __name__ == "__main__":
    main()
