import { latlon } from "../../dist/index.js";
import { setUp } from "../../dist/simulation/set-up.js";

/** Rings of quadratic grids, whose truncations are 10, 21, 42, 85, 170, 341 and 511. */
const RINGS = [16, 32, 64, 128, 256, 512, 768];
const truncationOf = (nlat) => Math.floor((2 * nlat - 1) / 3);

/** The seconds of the quickest step of the Galewsky jet, on all cores. */
async function stepTime(scheme, latitudes, nlat) {
  const recipe = { case: "galewsky", scheme, set: { truncation: String(truncationOf(nlat)) }, viscosity: 0 };
  const { model, pool } = await setUp(latlon(2 * nlat, nlat, { latitudes }), recipe, {});
  const times = [];
  // Small grids take many steps, as the engine optimises a kernel only after it has run for a while.
  for (let index = 0; index < Math.max(10, Math.min(2000, 2e6 / nlat ** 2)); index++) {
    const start = performance.now();
    const failure = model.step(index, Math.min(600, 40000 / nlat));
    if (failure) throw new Error(`${scheme}: ${failure.cause}`);
    times.push((performance.now() - start) / 1000);
  }
  await pool.close();
  return Math.min(...times);
}

/** Where the ratio last falls through 1, by its logarithm against that of the truncation. */
function crossing(ratios) {
  const k = ratios.findLastIndex((ratio) => ratio >= 1);
  if (k < 0) return { value: truncationOf(RINGS[0]), note: "or lower" };
  const first = Math.min(k, ratios.length - 2);
  const share = Math.log(ratios[first]) / Math.log(ratios[first] / ratios[first + 1]);
  const value = truncationOf(RINGS[first]) * (RINGS[first + 1] / RINGS[first]) ** share;
  if (first === k) return { value, note: "interpolated" };
  return { value: share > 0 ? value : Number.POSITIVE_INFINITY, note: "extrapolated" };
}

export async function benchmark() {
  const [ours, theirs] = [[], []];
  for (const nlat of RINGS) {
    ours.push(await stepTime("dfs", "offset", nlat));
    theirs.push(await stepTime("spectral-sl", "gaussian", nlat));
  }
  const list = (values) => values.map((value, k) => `T${truncationOf(RINGS[k])} ${value.toPrecision(3)}`).join(", ");
  const perPoint = ours.map((seconds, k) => (1e9 * seconds) / (2 * RINGS[k] ** 2));
  const scaled = perPoint.map((cost, k) => cost / Math.log(truncationOf(RINGS[k])));
  const ratios = ours.map((seconds, k) => seconds / theirs[k]);
  const { value, note } = crossing(ratios);
  return [
    {
      figure: "dfs: step / (N² log N), T511 over T85",
      value: scaled.at(-1) / scaled[RINGS.indexOf(128)],
      atMost: 1.25,
      from: `ns a point: ${list(perPoint)}`,
    },
    { figure: "dfs: truncation at which it overtakes spectral-sl", value, from: `${note}; ratios: ${list(ratios)}` },
  ];
}
