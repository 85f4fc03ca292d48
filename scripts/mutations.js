/**
 * Breaks each term of each scheme, and says whether a check of test/schemes/suite then exceeds its bound. Only what the
 * scheme is given is changed: the checks keep the true problem. Usage: node scripts/mutations.js [SCHEME...]
 */
import { schemes } from "../dist/schemes/schemes.js";
import { BOUNDS } from "../test/schemes/suite/bounds.js";
import { checksOf, filtersOf, subjectOf } from "../test/schemes/suite/checks.js";

/** The shares of a term that are tried, from none of it to nearly all. */
const SHARES = [0, 0.9, 0.99];

/** A number, a vector, a flow or a function that gives one, times `share`. */
function scaled(value, share) {
  if (typeof value === "function") return (...args) => scaled(value(...args), share);
  if (typeof value !== "object") return share * value;
  if (Array.isArray(value)) return value.map((part) => share * part);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, scaled(part, share)]));
}

const weaken = (holder, keys, share) => ({
  ...holder,
  ...Object.fromEntries(keys.filter((key) => holder[key]).map((key) => [key, scaled(holder[key], share)])),
});
const inSetup = (key) => (setup, share) => weaken(setup, [key], share);
const inProblem =
  (...keys) =>
  (setup, share) => ({ ...setup, problem: weaken(setup.problem, keys, share) });

/** By the check that should notice, the way to weaken a term. */
const TERMS = {
  forcing: inProblem("forcing"),
  coriolis: inProblem("coriolis", "omega"),
  vorticity: inProblem("coriolis", "omega"),
  orography: inProblem("orography"),
  viscosity: inSetup("viscosity"),
  hyperviscosity: inSetup("hyperviscosity"),
  friction: inProblem("friction"),
  "wind stress": inProblem("stress"),
  "changing wind": inProblem("wind"),
};

async function isCaught(scheme, check, start) {
  const subject = await subjectOf({ ...scheme, start }, {});
  const error = await checksOf(scheme)[check](subject);
  return !(error <= BOUNDS[scheme.name].bounds[check]);
}

/** For each term that the scheme has, the least break that is caught. */
async function verdictsOf(scheme) {
  const verdicts = {};
  for (const check of Object.keys(checksOf(scheme)).filter((name) => name in TERMS)) {
    verdicts[check] = (await isCaught(scheme, check, scheme.start)) ? "FAILS UNBROKEN" : "SURVIVED";
    if (verdicts[check] !== "SURVIVED") continue;
    for (const share of SHARES) {
      if (!(await isCaught(scheme, check, (setup, set) => scheme.start(TERMS[check](setup, share), set)))) break;
      verdicts[check] = `${Math.round(100 * (1 - share))}%`;
    }
  }
  for (const [key, off] of filtersOf(scheme)) {
    const caught = await isCaught(scheme, key, (setup, set) => scheme.start(setup, { ...set, [key]: off }));
    verdicts[key] = caught ? "off" : "SURVIVED";
  }
  return verdicts;
}

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !schemes.some((scheme) => scheme.name === name));
if (unknown) throw new Error(`there is no scheme "${unknown}"`);
const rows = [];
for (const scheme of schemes) {
  if (asked.length === 0 || asked.includes(scheme.name))
    rows.push({ scheme: scheme.name, ...(await verdictsOf(scheme)) });
}
const columns = [...new Set(["scheme", ...Object.keys(TERMS), ...rows.flatMap(Object.keys)])].filter((key) =>
  rows.some((row) => key in row),
);
const lines = [columns, columns.map(() => "---"), ...rows.map((row) => columns.map((key) => row[key] ?? ""))];
console.log("The least loss of each term that fails a test:\n");
for (const cells of lines) console.log(`| ${cells.join(" | ")} |`);
process.exitCode = Number(lines.flat().some((cell) => /SURVIVED|FAILS/.test(cell)));
