import { readFileSync, writeFileSync } from "node:fs";

const PAGE = new URL("../docs/benchmarks.md", import.meta.url);

/** Puts the rows of each benchmark that finished under its comment, `<!-- NAME -->`, in the manual. */
export function writeTables(tables) {
  let page = readFileSync(PAGE, "utf8");
  for (const [name, rows] of tables) {
    if (rows.some((row) => row[3] === "FAILED")) continue;
    const place = new RegExp(`^(<!-- ${name} -->\\n)(\\n(\\|.*\\n)+)?`, "m");
    if (!place.test(page)) throw new Error(`docs/benchmarks.md has no <!-- ${name} -->`);
    const lines = rows.map(([figure, value, target, verdict, from]) =>
      ["", figure, value, verdict === "MISSED" ? `${target}, **missed**` : target, from, ""].join(" | ").trim(),
    );
    const table = ["| Figure | Measured | Target | From |", "|---|---|---|---|", ...lines].join("\n");
    page = page.replace(place, (_, comment) => `${comment}\n${table}\n`);
  }
  writeFileSync(PAGE, page);
}
