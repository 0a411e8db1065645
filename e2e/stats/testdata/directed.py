"""Print NetworkX's statistics of the directed edge list in a file, as JSON."""

import json
import sys

import networkx as nx

graph = nx.read_edgelist(sys.argv[1], create_using=nx.DiGraph)
simple = graph.to_undirected()
values = {
    "reciprocity": nx.reciprocity(graph),
    "assortativity": nx.degree_assortativity_coefficient(graph),
    "transitivity": nx.transitivity(simple),
    "average_clustering": nx.average_clustering(simple),
    "max_core": max(nx.core_number(simple).values()),
    "largest_component": max(map(len, nx.weakly_connected_components(graph))),
}
for code, count in nx.triadic_census(graph).items():
    if code not in ("003", "012", "102"):
        values["triad_" + code] = count
print(json.dumps(values))
