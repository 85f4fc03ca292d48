import { fastest, measure, measureOrbmesh } from "../measure.js";

export function benchmark() {
  const bare = fastest(5, () => measure(process.execPath, "-e", "0")).seconds;
  return [["--help"], ["compare", "--help"]].map((words) => ({
    figure: `orbmesh ${words.join(" ")}: seconds`,
    value: fastest(5, () => measureOrbmesh(...words)).seconds,
    atMost: 0.2,
    from: `Node alone takes ${bare.toFixed(3)} s`,
  }));
}
