import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import type { Noting } from "../base/errors.js";
import { replaceFile } from "../formats/output/replace.js";
import { bundled, mailable, type Parts, partsOf, type Viewed } from "./content.js";

/** A multiple of 3, so that each piece is base64 by itself. Browsers parse many short pieces faster than a long one. */
const PIECE_BYTES = 3 * 2 ** 16;

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="-8 -8 16 16"><circle r="8" fill="#2563c9"/>
<path d="M0-8V-5L4.4 2.6H-4.4L0-5M4.4 2.6L7 4M-4.4 2.6L-7 4" fill="none" stroke="#fff"/></svg>`;

/** Writes the viewer as one file that needs no network: on a mesh or a run, or as the workbench if there is none. */
export function writeView(path: string, viewed: Viewed | undefined, { note }: Noting = {}): Promise<void> {
  const parts = partsOf(viewed && mailable(viewed, note));
  return replaceFile(path, (descriptor) => {
    for (const text of pageText(parts)) writeFileSync(descriptor, text);
  });
}

/**
 * The page, piece by piece. It asks its server for any part that is not `embedded`.
 * Whatever came from a user's file is inside the parts, in base64, so none of it is ever read as markup.
 */
export function* pageText(embedded: Parts): Generator<string> {
  const script = bundled("main.js");
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${createHash("sha256").update(script).digest("base64")}'`,
    "style-src 'unsafe-inline'",
    "img-src data:",
    "worker-src blob:",
    `connect-src ${embedded.size > 0 ? "'none'" : "'self'"}`,
  ];
  yield `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<title>orbmesh</title>
<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(ICON)}">
<style>${bundled("style.css")}</style>
<body>
<div id="app"><p class="notice">Loading…<noscript> This page needs JavaScript.</noscript></p></div>
`;
  for (const [name, part] of embedded) {
    const bytes = part();
    for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
      const piece = Buffer.from(bytes.subarray(start, start + PIECE_BYTES)).toString("base64");
      yield `<script type="application/octet-stream" data-part="${name}">${piece}</script>\n`;
    }
  }
  yield `<script>${script}</script>\n</body>\n</html>\n`;
}
