import fc from "fast-check";
import { expect, test } from "vitest";
import { latlon, solve, withNodes } from "../../src/index.ts";
import { faceCount, withField } from "../../src/mesh/mesh.ts";
import { Decomposition } from "../../src/runtime/mpi/decomposition.ts";
import { launchOf } from "../../src/runtime/mpi/launch.ts";
import { Part } from "../../src/runtime/mpi/part.ts";
import { mixedSphere } from "../support/meshes.js";

const mesh = withNodes(mixedSphere(2), { order: 3 });
const faces = [...Array(faceCount(mesh)).keys()];
const nodesOf = ({ nodes }, face) => [
  ...nodes.faceNodes.subarray(nodes.faceOffsets[face], nodes.faceOffsets[face + 1]),
];

test("for any parts, a piece is its faces and all that touch them, and what one rank sends another expects", () => {
  const size = { minLength: faces.length, maxLength: faces.length };
  const property = fc.property(fc.array(fc.nat(3), size), (given) => {
    const owners = [0, 1, 2, 3, ...given.slice(4)];
    const parted = withField(mesh, { name: "part", location: "face", values: Float64Array.from(owners) });
    const decomposition = new Decomposition(parted, mesh.nodes, 4);
    const parts = [0, 1, 2, 3].map((rank) => new Part(decomposition.piece(rank), { rank }));
    const inWhole = ({ piece }, pairs) => pairs.map((value, k) => (k % 2 ? value : piece.mesh.faceIds[value]));
    for (const [rank, part] of parts.entries()) {
      const own = new Set(faces.filter((face) => owners[face] === rank).flatMap((face) => nodesOf(mesh, face)));
      const subdomain = part.piece.mesh;
      expect([...subdomain.faceIds]).toEqual(faces.filter((face) => nodesOf(mesh, face).some((node) => own.has(node))));
      expect([...subdomain.nodes.faceNodes].map((node) => subdomain.nodeIds[node])).toEqual(
        [...subdomain.faceIds].flatMap((face) => nodesOf(mesh, face)),
      );
      for (const kind of ["seams", "layers"]) {
        for (const { rank: other, sent } of part[kind]) {
          const { received } = parts[other][kind].find((link) => link.rank === rank);
          expect(inWhole(part, sent).join()).toBe(inWhole(parts[other], received).join());
        }
      }
    }
  });
  fc.assert(property, { numRuns: 15 });
});

test("more ranks than faces are refused", () => {
  expect(() => new Decomposition(mesh, mesh.nodes, 1000)).toThrow(/cannot be shared among 1000 ranks/);
});

test("a scheme that cannot be divided is refused on ranks", async () => {
  const run = solve(latlon(16, 8, { latitudes: "gaussian" }), {
    case: "williamson2",
    scheme: "spectral",
    ranks: { size: 2 },
  });
  await expect(run).rejects.toThrow(/spectral cannot be divided among ranks.* scheme: "dg"/);
});

test.each([
  [{}, undefined],
  [{ SLURM_NTASKS: "8", SLURM_PROCID: "0" }, undefined],
  [{ OMPI_COMM_WORLD_SIZE: "1", OMPI_COMM_WORLD_RANK: "0", SLURM_STEP_NUM_TASKS: "2", SLURM_PROCID: "0" }, undefined],
  [{ PMI_SIZE: "4", PMI_RANK: "2", ORBMESH_MPI: "none" }, undefined],
  [
    { PMI_SIZE: "4", PMI_RANK: "2", SLURM_LOCALID: "0" },
    { rank: 2, size: 4, firstHere: true, family: "MPICH" },
  ],
  [
    { OMPI_COMM_WORLD_SIZE: "3", OMPI_COMM_WORLD_RANK: "1" },
    { rank: 1, size: 3, firstHere: false, family: "Open MPI" },
  ],
  [
    { SLURM_STEP_NUM_TASKS: "2", SLURM_PROCID: "0", PMIX_RANK: "0" },
    { rank: 0, size: 2, firstHere: true, family: "Open MPI" },
  ],
  [
    { PALS_RANKID: "3", PALS_LOCAL_RANKID: "0", PMI_RANK: "3" },
    { rank: 3, firstHere: true, family: "MPICH" },
  ],
  [{ PMI_RANK: "1" }, { rank: 1, firstHere: false, family: "MPICH" }],
  [{ PMIX_RANK: "0" }, { rank: 0, firstHere: true }],
  [{ PMIX_RANK: "0", SLURM_STEP_NUM_TASKS: "1", SLURM_PROCID: "0" }, undefined],
])("the launcher's environment %j", (environment, launch) => {
  expect(launchOf(environment)).toEqual(launch);
});
