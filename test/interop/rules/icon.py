"""What ICON's reader (mo_model_domimp_patches.f90) takes from a grid file, and the rules that those values follow."""
import json, sys
import netCDF4, numpy as np

file = netCDF4.Dataset(sys.argv[1])
file.set_auto_mask(False)
normals = [f"{a}_normal_{b}_edge" for b in ("primal", "dual") for a in ("zonal", "meridional")]
NEEDS = {
    "cell": "lon_cell_centre lat_cell_centre cell_area_p refin_c_ctrl parent_cell_index",
    "nv cell": "vertex_of_cell edge_of_cell neighbor_cell_index orientation_of_normal",
    "edge": "lon_edge_centre lat_edge_centre edge_length dual_edge_length edge_system_orientation refin_e_ctrl "
    "parent_edge_index " + " ".join(normals),
    "nc edge": "adjacent_cell_of_edge edge_vertices edge_cell_distance edge_vert_distance",
    "vertex": "longitude_vertices latitude_vertices dual_area_p refin_v_ctrl",
    "ne vertex": "cells_of_vertex edges_of_vertex vertices_of_vertex edge_orientation",
    "max_chdom cell_grf": "start_idx_c end_idx_c",
    "max_chdom edge_grf": "start_idx_e end_idx_e",
    "max_chdom vert_grf": "start_idx_v end_idx_v",
}
g, rules = {}, {}
for dimensions, names in NEEDS.items():
    for name in names.split():
        rules["shape of " + name] = file[name].dimensions == tuple(dimensions.split())
        g[name] = file[name][:].T
sizes = dict(nv=3, ne=6, nc=2, no=4, max_chdom=1, cell_grf=14, edge_grf=24, vert_grf=13)
rules["dimensions"] = all(len(file.dimensions[name]) == size for name, size in sizes.items())
rules["attributes"] = file.grid_root > 0 and file.grid_level >= 0 and len(file.uuidOfHGrid) == 36

R = file.sphere_radius
xyz = lambda lon, lat: np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], -1)
dot = lambda a, b: (a * b).sum(-1)
arc = lambda a, b: R * np.arctan2(np.linalg.norm(np.cross(a, b), axis=-1), dot(a, b))
near = lambda a, b: np.allclose(a, b, rtol=1e-8, atol=0)
V = xyz(g["longitude_vertices"], g["latitude_vertices"])
C = xyz(g["lon_cell_centre"], g["lat_cell_centre"])
lon, lat = g["lon_edge_centre"], g["lat_edge_centre"]
E, east, north = xyz(lon, lat), xyz(lon + np.pi / 2, 0 * lat), xyz(lon, lat + np.pi / 2)
n, t = (g[normals[k]][:, None] * east + g[normals[k + 1]][:, None] * north for k in (0, 2))
corners, sides, ends, cells = (g[k] - 1 for k in ("vertex_of_cell", "edge_of_cell", "edge_vertices", "adjacent_cell_of_edge"))
inner = (cells >= 0).all(1)
a, b, c = V[corners].swapaxes(0, 1)
own = np.arange(len(C))[:, None]
rules["areas"] = near(g["cell_area_p"], 2 * R * R * np.arctan2(dot(a, np.cross(b - a, c - a)), 1 + dot(a, b) + dot(b, c) + dot(c, a)))
rules["circumcentres"] = near(arc(C, a), arc(C, b)) and near(arc(C, a), arc(C, c))
rules["edge k"] = (np.sort(ends[sides], 2) == np.sort(np.stack([corners, np.roll(corners, -1, 1)], 2), 2)).all()
rules["neighbour k"] = (cells[sides].sum(2) - own == g["neighbor_cell_index"] - 1).all()
rules["lengths"] = near(g["edge_length"], arc(V[ends[:, 0]], V[ends[:, 1]]))
rules["midpoints"] = near(g["edge_vert_distance"], arc(E[:, None], V[ends])) and near(g["edge_vert_distance"][:, 0] * 2, g["edge_length"])
rules["dual lengths"] = near(g["dual_edge_length"][inner], arc(C[cells[:, 0]], C[cells[:, 1]])[inner]) and (g["dual_edge_length"] > 0).all()
rules["distances to cells"] = near(g["edge_cell_distance"][cells >= 0], arc(E[:, None], C[cells])[cells >= 0])
along = V[ends[:, 1]] - V[ends[:, 0]]
rules["primal normal"] = near(dot(n, E - C[cells[:, 0]]), np.sin(g["edge_cell_distance"][:, 0] / R))
rules["dual normal"] = np.allclose(t, np.cross(n, E), atol=1e-9)
rules["system orientation"] = (g["edge_system_orientation"] == np.sign(dot(t, along))).all()
rules["orientation of normal"] = (g["orientation_of_normal"] == np.sign(dot(n[sides], E[sides] - C[:, None]))).all()
spokes, fan = g["edges_of_vertex"] - 1, g["cells_of_vertex"] - 1
hub = np.arange(len(V))[:, None]
turning = np.sign(dot(n[spokes], np.cross(V[:, None], E[spokes])))
rules["edge orientation"] = (g["edge_orientation"] == np.where(spokes >= 0, turning, 0)).all()
rules["neighbours of a vertex"] = (ends[spokes].sum(2) - hub == g["vertices_of_vertex"] - 1)[spokes >= 0].all()
rules["cells of a vertex"] = (cells[spokes] == fan[..., None]).any(2)[fan >= 0].all() and (fan >= 0).sum() == 3 * len(C)
rules["dual areas"] = near(g["dual_area_p"].sum(), g["cell_area_p"].sum()) and (g["dual_area_p"] > 0).all()

# Rows, by the distance of each vertex from the boundary.
rows = np.full(len(V), 999)
rows[ends[~inner]] = 1
for _ in range(20):
    np.minimum.at(rows, ends.ravel(), rows[ends[:, ::-1]].ravel() + 1)
of_cell = rows[corners].min(1)
depth = getattr(file, "boundary_depth_index", 0)
of_edge = np.where(inner, of_cell[np.maximum(cells, 0)].sum(1), 1)
for letter, found, deepest, least, most, whole in (
    ("c", of_cell, depth, -8, 5, -4), ("e", of_edge, 2 * depth, -13, 10, -8), ("v", rows, depth, -7, 5, 0)
):
    control, start, end = g[f"refin_{letter}_ctrl"], g["start_idx_" + letter].ravel(), g["end_idx_" + letter].ravel()
    rules["control " + letter] = (control == (whole if inner.all() else np.where(found <= deepest, found, 0))).all()
    ranges = {level: range(start[level - least] - 1, end[level - least]) for level in range(least, most + 1)}
    holds = all(list(ranges[level]) == list(np.nonzero(control == level)[0]) for level in range(1, most + 1))
    rest = range(0) if inner.all() else range(end[-1], len(control))
    rules["index lists " + letter] = holds and ranges[0] == rest and (end[: 1 - least] == len(control)).all()
print(json.dumps([name for name, holds in rules.items() if not holds]))
