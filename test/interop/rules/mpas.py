"""What MPAS-Atmosphere needs of a limited-area mesh. With the uncut mesh as a second file, what was copied from it."""
import json, sys
import netCDF4, numpy as np
from scipy.spatial import cKDTree


def load(path):
    file = netCDF4.Dataset(path)
    file.set_auto_mask(False)
    return {name: variable[...] for name, variable in file.variables.items()}, file


m, file = load(sys.argv[1])
mask = m["bdyMaskCell"]
used = np.arange(m["cellsOnCell"].shape[1]) < m["nEdgesOnCell"][:, None]
neighbours = m["cellsOnCell"]
missing = used & (neighbours == 0)
nearest = np.where(used & ~missing, mask[neighbours - 1], 99).min(1)
rules = {
    "masks are ints": all(m["bdyMask" + kind].dtype == np.int32 for kind in ("Cell", "Edge", "Vertex")),
    "seven rings": set(mask) == set(range(8)),
    "each ring follows the last": (nearest == mask - 1)[mask > 0].all(),
    "only the last ring lacks neighbours": (mask[missing.any(1)] == 7).all(),
    "cells keep their edges and vertices": (m["edgesOnCell"][used] > 0).all() and (m["verticesOnCell"][used] > 0).all(),
    "edges keep their vertices": (m["verticesOnEdge"] > 0).all(),
}
for kind in ("Edge", "Vertex"):
    cells = m["cellsOn" + kind]
    rings = np.where(cells > 0, mask[cells - 1], -1)
    rules["mask of " + kind] = (m["bdyMask" + kind] == np.where((cells > 0).all(1), rings.min(1), rings.max(1))).all()
    rules["every " + kind + " has a cell"] = (cells > 0).any(1).all()
for kind in ("Cell", "Edge", "Vertex"):
    ids = m[f"indexTo{kind}ID"]
    rules["ids of " + kind] = (ids == 1 + np.arange(len(ids))).all()
cell, slot = np.nonzero(used)
pairs = np.sort(m["cellsOnEdge"][m["edgesOnCell"][used] - 1], 1)
rules["an edge lies between its cells"] = (pairs == np.sort(np.stack([cell + 1, neighbours[used]], 1), 1)).all()
rules["kites are whole on the rim"] = (m["kiteAreasOnVertex"] > 0).all() and np.allclose(
    m["kiteAreasOnVertex"].sum(1), m["areaTriangle"], rtol=1e-5, atol=0
)
rules["stencils are whole on the rim"] = (m["nEdgesOnEdge"] >= 8).all()

if len(sys.argv) > 2:
    whole, _ = load(sys.argv[2])
    xyz = lambda mesh, kind: np.stack([mesh[axis + kind] for axis in "xyz"], 1)
    kinds = {"nCells": "Cell", "nEdges": "Edge", "nVertices": "Vertex"}
    kept = {name: cKDTree(xyz(whole, kind)).query(xyz(m, kind))[1] for name, kind in kinds.items()}
    rules["the order is kept"] = all((np.diff(rows) > 0).all() for rows in kept.values())
    for name, values in whole.items():
        if name.startswith(("indexTo", "bdyMask")):
            continue
        for axis, dimension in enumerate(file[name].dimensions):
            values = values.take(kept[dimension], axis) if dimension in kept else values
        counted = {"cells": "nCells", "edges": "nEdges", "vertices": "nVertices"}.get(name.split("On")[0])
        if counted:
            numbers = np.zeros(1 + len(whole["x" + kinds[counted]]), values.dtype)
            numbers[kept[counted] + 1] = 1 + np.arange(len(kept[counted]))
            values = numbers[values]
        rules["copy of " + name] = values.dtype == m[name].dtype and np.array_equal(values, m[name])
print(json.dumps([name for name, holds in rules.items() if not holds]))
