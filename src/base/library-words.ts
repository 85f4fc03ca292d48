/** Messages are written once, with the command line's flags. A program that calls the library gets its own names. */

/** The function that does what a flag of the commands does, for a caller that has no option of that name. */
export const ELSEWHERE: Readonly<Record<string, string>> = {
  order: "withNodes(mesh, { order })",
  nodes: "withNodes(mesh, { order, family })",
  triangulate: "triangulate(mesh)",
  dual: "dual(mesh)",
  relax: "relax(mesh, { method })",
  stretch: "stretch(mesh, { factor })",
  rotate: "rotate(mesh, { lon, lat })",
  reorder: "reorder(mesh)",
  smooth: "smooth(mesh, field, { wavelength })",
  resume: "resume(path)",
};

/** What one argument of the caller's function tells of its names. */
interface Vocabulary {
  readonly keys?: Readonly<Record<string, object>>;
  readonly aliases?: Readonly<Record<string, string>>;
}

const FLAG = String.raw`(?:--[a-z][a-z-]*|-[no])\b`;
/** A word that does not take the punctuation after it. */
const WORD = String.raw`(?!${FLAG})[^\s\x60;:()]*[^\s\x60.,;:()]`;
const FLAGS = `((?: (?:--(?:triangulate|dual|reorder)\\b|${FLAG}(?: ${WORD})?))*)`;
const PLACEHOLDER = /^[A-Z][A-Z,=/]*$/;

const keyOf = (flag: string): string =>
  flag === "-o" ? "output" : flag.replace(/^-+/, "").replace(/-(.)/g, (_, letter) => letter.toUpperCase());

const literal = (word: string): string =>
  Number.isFinite(Number(word)) || PLACEHOLDER.test(word) ? word : JSON.stringify(word);

function entriesOf(flags: string): [string, string][] {
  return [...flags.matchAll(new RegExp(`(${FLAG})(?: (${WORD}))?`, "g"))]
    .map(([, flag, word]): [string, string] => [keyOf(flag), word === undefined ? "true" : literal(word)])
    .filter(([key]) => key !== "output");
}

function call(name: string, first: string, flags: string): string {
  const entries = entriesOf(flags).map((entry) => entry.join(": "));
  return `${name}(${first}${entries.length > 0 ? `, { ${entries.join(", ")} }` : ""})`;
}

const converted = (flags: string): string =>
  entriesOf(flags).reduce(
    (mesh, [key, value]) =>
      key === "order" ? `withNodes(${mesh}, { order: ${value} })` : (ELSEWHERE[key] ?? key).replace("mesh", mesh),
    "mesh",
  );

const unquoted = (word: string): string => word.replace(/'([^']*)'|\\(.)/g, "$1$2");

/** Whole commands, as calls. */
const COMMANDS: readonly [RegExp, (...parts: string[]) => string][] = [
  [
    new RegExp(String.raw`orbmesh grid ([\w-]+)${FLAGS}`, "g"),
    (_, name, flags) => call("makeGrid", `"${name}"`, flags),
  ],
  [new RegExp(`orbmesh convert(?: MESH out.nc)?(?= --)${FLAGS}`, "g"), (_, flags) => converted(flags)],
  [
    new RegExp(String.raw`orbmesh solve --resume ((?:'[^']*'|\\.)+|${WORD})${FLAGS}`, "g"),
    (_, path, flags) => call("resume", JSON.stringify(unquoted(path)), flags),
  ],
  [/orbmesh convert .+ --whole-run --compress/g, () => "copyRun(path, path, { compress: true })"],
  [/orbmesh remap --smooth/g, () => ELSEWHERE.smooth],
  [/orbmesh info/g, () => "meshReport"],
  [/orbmesh (solve|remap)(?: -o)?/g, (_, name) => name],
  [
    new RegExp(String.raw`--set ([a-z][\w-]*)(?:=(${WORD})?)?`, "g"),
    (_, key, word) => (word ? `set: { ${key.includes("-") ? `"${key}"` : key}: ${literal(word)} }` : `set.${key}`),
  ],
];

function flagsAsKeys(text: string, kinds: readonly Vocabulary[]): string {
  const keys: Record<string, { choices?: readonly string[] }> = Object.assign({}, ...kinds.map((kind) => kind.keys));
  const aliases: Record<string, string> = Object.assign({}, ...kinds.map((kind) => kind.aliases));
  const pattern = new RegExp(`(did you mean )?"[^"\\n]*"|(?<![^\\s(])(${FLAG})(?![./]\\w)(?: (${WORD}))?`, "g");
  return text.replace(pattern, (whole, suggested?: string, flag?: string, word = "") => {
    if (suggested) return whole.replace(new RegExp(`(?<=")${FLAG}`), keyOf);
    if (!flag) return whole;
    const key = aliases[keyOf(flag)] ?? keyOf(flag);
    const isValue =
      /^[+-]?\d/.test(word) ||
      keys[key]?.choices?.includes(word) ||
      (["scheme", "case"].includes(key) && /^[a-z]/.test(word));
    const rest = word === "" || PLACEHOLDER.test(word) ? "" : ` ${word}`;
    if (keys[key] || !ELSEWHERE[key]) return isValue ? `${key}: ${literal(word)}` : `\`${key}\`${rest}`;
    if (!isValue && !["nodes", "relax"].includes(key)) return `${ELSEWHERE[key]}${rest}`;
    return ELSEWHERE[key].replace(" }", `: ${literal(word)} }`);
  });
}

/** `text` with flags and commands put as keys and calls. Quoted text, and any text among `values`, stays as it is. */
export function inLibraryWords(text: string, kinds: readonly Vocabulary[], values: readonly unknown[] = []): string {
  const own = values
    .flatMap((value, k) => (kinds[k]?.keys ? Object.values(value ?? {}) : [value]))
    .filter((value): value is string => typeof value === "string" && /(^|[\s(])-[-no]|orbmesh /.test(value));
  // A character of private use stands for each while the rest is changed.
  const mark = (k: number): string => String.fromCodePoint(0xf0000 + k);
  const masked = own.reduce((text, value, k) => text.replaceAll(value, mark(k)), text);
  const called = COMMANDS.reduce((text, [pattern, replace]) => text.replace(pattern, replace), masked);
  return own.reduce((text, value, k) => text.replaceAll(mark(k), () => value), flagsAsKeys(called, kinds));
}
