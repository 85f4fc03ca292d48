import { expect, test } from "vitest";
import { earthLand, landFraction, makeGrid } from "../../src/index.ts";
import { faceAreas } from "../../src/mesh/geometry.ts";
import { python, scratch, shared, succeeds, tool } from "../support/cli.js";

const path = scratch();

test("the majority and the variance are those that CDO's weights give", () => {
  succeeds("grid", "C6", "--to", "scrip", "-o", path("cube.nc"));
  const expression = "-expr,z=topo;square=topo*topo;class=int(topo/2000)";
  tool("cdo", "-s", "-f", "nc", "-b", "F64", expression, "-topo,r180x90", path("data.nc"));
  tool("cdo", "-s", `gencon,${path("cube.nc")}`, "-setgridtype,curvilinear", path("data.nc"), path("map.nc"));
  succeeds("remap", path("data.nc"), "--field", "z", "--variance", "--onto", "C6", "-o", path("z.nc"));
  succeeds(
    "remap",
    path("data.nc"),
    "--field",
    "class",
    "--method",
    "majority",
    "--onto",
    path("z.nc"),
    "-o",
    path("all.nc"),
  );
  const { variance, unlike, type } = python(
    `import json, sys, numpy as np, scipy.sparse, xarray
data, map, ours = (xarray.open_dataset(f"{sys.argv[1]}/{name}.nc") for name in ("data", "map", "all"))
matrix = scipy.sparse.csr_matrix((map.remap_matrix.values[:, 0], (map.dst_address.values - 1, map.src_address.values - 1)))
z, classes = data.z.values.ravel(), data["class"].values.ravel()
known = np.unique(classes)
most = known[np.argmax([matrix @ (classes == one) for one in known], axis=0)]
variance = matrix @ z**2 - (matrix @ z)**2
print(json.dumps({"variance": float(abs(ours.z_variance / variance - 1).max()),
  "unlike": int((ours["class"] != most).sum()), "type": str(ours["class"].dtype)}))`,
    path(),
  );
  expect(variance).toBeLessThan(1e-6);
  expect([unlike, type]).toEqual([0, "int32"]);
});

test("the land of the Earth is where ETOPO is above the sea", () => {
  const etopo = shared("data/fields/etopo60.cdf");
  tool("cdo", "-s", "gtc,0", etopo, path("above.nc"));
  succeeds("remap", path("above.nc"), "--as", "above", "--onto", "C12", "-o", path("theirs.nc"));
  succeeds("remap", "earth", "--onto", path("theirs.nc"), "-o", path("both.nc"));
  const [mean, rms] = python(
    `import json, sys, xarray
both = xarray.open_dataset(sys.argv[1])
print(json.dumps([float(both.landfrac.mean()), float(((both.landfrac - both.above)**2).mean()**0.5)]))`,
    path("both.nc"),
  );
  expect(mean).toBeCloseTo(0.29, 1);
  expect(rms).toBeLessThan(0.05);
});

test("the area of the Earth's land does not depend on the mesh", async () => {
  const [land, meshes] = [await earthLand(), [await makeGrid("R2B0"), await makeGrid("C48", { rotate: "7,13" })]];
  const [coarse, fine] = meshes.map((mesh) => {
    const { values } = landFraction(land, mesh).fields[0];
    return faceAreas(mesh).reduce((total, area, face) => total + area * values[face], 0);
  });
  expect(coarse / fine).toBeCloseTo(1, 6);
});

test.each([
  ["e3sm-refined", ["n=4", "spacing=1250km", "centre=88,33", "radius=500km"], "static.nc", 1000],
  ["fv3-nest", ["n=12", "centre=88,33", "radius=500km"], "nest-static.nc", 4000],
])("the starter %s takes real topography and land", (name, own, file, highest) => {
  const data = [`topography=${shared("data/fields/etopo60.cdf")}`, `land=${shared("data/geojson/ne_110m_land.json")}`];
  const settings = [...own, ...data, "parts=6", "until=10min"].flatMap((one) => ["--set", one]);
  succeeds("run", name, "--threads", 1, "-o", path(name), ...settings);
  const [low, high, mask] = python(
    `import json, sys, xarray
fields = xarray.open_dataset(sys.argv[1])
print(json.dumps([float(fields.terrain.min()), float(fields.terrain.max()), int(fields.landmask[fields.terrain.argmax("n_face")])]))`,
    path(`${name}/${file}`),
  );
  expect([low >= 0, high > highest, mask]).toEqual([true, true, 1]);
});

test("the wind in an MPAS file is along each edge's angleEdge", () => {
  const expression = "-expr,u=-sin(rad(clat(c)))*cos(rad(clon(c)));v=sin(rad(clon(c)))+0*c";
  tool("cdo", "-s", "-f", "nc", "-b", "F64", expression, "-setname,c", "-const,1,r180x90", path("wind.nc"));
  const words = ["--normal", "u,v", "--as", "u", "--onto", shared("data/mpas/zoomin.grid.nc"), "--to", "mpas"];
  succeeds("remap", path("wind.nc"), ...words, "-o", path("mpas.nc"));
  const error = python(
    `import sys, numpy as np, xarray
mesh = xarray.open_dataset(sys.argv[1])
u, v = -np.sin(mesh.latEdge) * np.cos(mesh.lonEdge), np.sin(mesh.lonEdge)
print(float(abs(mesh.u - u * np.cos(mesh.angleEdge) - v * np.sin(mesh.angleEdge)).max()))`,
    path("mpas.nc"),
  );
  expect(error).toBeLessThan(2e-3);
});
