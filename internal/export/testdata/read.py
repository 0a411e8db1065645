"""Reads pairs of a GraphML and a CSV export with NetworkX, and prints what it found."""

import csv
import io
import json
import sys
from typing import Any

import networkx as nx


def from_csv(text: str) -> Any:
    # read_edgelist knows no quoting, so the csv module splits the rows.
    return nx.from_edgelist(
        [
            (row["source"], row["target"], {"weight": float(row.get("weight", 1))})
            for row in csv.DictReader(io.StringIO(text))
        ],
        create_using=nx.DiGraph,
    )


def view(graph: Any) -> dict[str, Any]:
    label = {node: data.get("label", node) for node, data in graph.nodes(data=True)}
    edges = sorted((label[a], label[b], w) for a, b, w in graph.edges(data="weight", default=1))
    return {
        "nodes": len(graph),
        "directed": graph.is_directed(),
        "edges": [{"source": a, "target": b, "weight": w} for a, b, w in edges],
    }


json.dump(
    [[view(nx.parse_graphml(xml)), view(from_csv(table))] for xml, table in json.load(sys.stdin)],
    sys.stdout,
)
