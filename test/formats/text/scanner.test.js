import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readText } from "../../../src/formats/text/decode.ts";
import { LineReader, reading } from "../../../src/formats/text/lines.ts";
import { Scanner } from "../../../src/formats/text/scanner.ts";
import { writeText } from "../../../src/formats/text/writer.ts";
import { ENCODINGS, files } from "./samples.js";

const { path, save } = files();
// Rows of an odd length, so that the ends of the reader's window fall inside every character and line end.
const LONG = Array.from({ length: 70_000 }, () => "aø𝜋x\n").join("");

test.each(["a BOM", "UTF-16", "big-endian UTF-16", "CRLF", "CR"])("a long text with %s is decoded", (name) => {
  const file = save(ENCODINGS[name](`ab\n${LONG}`));
  expect(readText(file) === `ab\n${LONG}`).toBe(true);
  reading(new LineReader(file), (reader) => {
    expect(reader.readLine()).toBe("ab");
    while (reader.readLine() === "aø𝜋x");
    expect([reader.line, reader.atEnd()]).toEqual([70_001, true]);
  });
});

test("numbers are rounded as the language rounds them", () => {
  const digits = fc.stringMatching(/^-?\d{1,12}\.\d{0,24}(e[-+]?\d{1,2})?$/);
  const words = fc.sample(
    fc.oneof(digits, fc.double({ noNaN: true }).map(String), fc.float({ noNaN: true }).map(String)),
    20_000,
  );
  // Each of these lies halfway between two doubles, or just beside that.
  words.push(
    "9007199254740993",
    "9007199254740995",
    "4503599627370496.5",
    "4503599627370496.50001",
    "2251799813685248.75",
  );
  const values = reading(new Scanner(save(words.join(" "))), (scanner) => words.map(() => scanner.value("a number")));
  expect(words.filter((word, k) => !Object.is(Number(word), values[k]))).toEqual([]);
});

test("a writer that fails leaves the old file whole", async () => {
  await writeText(path("out"), (out) => out.write(LONG));
  const failing = writeText(path("out"), (out) => {
    out.write(LONG.repeat(2));
    throw new Error("stopped");
  });
  await expect(failing).rejects.toThrow("stopped");
  expect(readFileSync(path("out"), "utf8") === LONG).toBe(true);
});
