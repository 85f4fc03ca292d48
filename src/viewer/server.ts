import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { checkInteger, InputError, type Noting, RunError } from "../base/errors.js";
import { type Parts, partsOf, type Viewed } from "./content.js";
import { pageText } from "./html.js";

const LOOPBACK = "127.0.0.1";

/**
 * A web page elsewhere can point its own name at this machine, but it cannot forge the Host header.
 * Any port is taken, since an SSH tunnel may change it.
 */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

export interface ServeOptions extends Noting {
  /** A free one is chosen if this is left out. */
  port?: number;
}

export interface ViewServer {
  readonly url: string;
  close(): Promise<void>;
}

/** Serves the viewer to this machine alone: on a mesh or a run, or as the workbench if there is none. */
export async function serveView(
  viewed: Viewed | undefined,
  { port = 0, note }: ServeOptions = {},
): Promise<ViewServer> {
  checkInteger("the port", port, 0, 65535);
  const page = [...pageText(new Map())].join("");
  const parts = partsOf(viewed);
  const server = createServer((request, response) => {
    try {
      answer(request, response, page, parts);
    } catch (error) {
      // A run's file may have been moved or cut short since it was opened.
      const { message } = error as Error;
      note?.(message);
      send(response, 500, "text/plain", message);
    }
  });
  await listen(server, port);
  const close = (): Promise<void> =>
    new Promise((resolve) => {
      server.close(() => resolve());
      server.closeAllConnections();
    });
  return { url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`, close };
}

function answer({ headers, method, url = "" }: IncomingMessage, response: ServerResponse, page: string, parts: Parts) {
  const [path] = url.split("?");
  const part = path.startsWith("/data/") ? parts.get(path.slice("/data/".length)) : undefined;
  if (!OWN_HOST.test(headers.host ?? ""))
    send(response, 403, "text/plain", "Open this page as 127.0.0.1 or localhost.");
  else if (method !== "GET" && method !== "HEAD") send(response, 405, "text/plain", "This page can only be read.");
  else if (path === "/") send(response, 200, "text/html", page);
  else if (part) send(response, 200, "application/octet-stream", part());
  else send(response, 404, "text/plain", "There is only the page at / and its data.");
}

function send(response: ServerResponse, status: number, type: string, body: string | Uint8Array): void {
  response.writeHead(status, {
    "Content-Type": typeof body === "string" ? `${type}; charset=utf-8` : type,
    "Content-Length": Buffer.byteLength(body),
    Allow: "GET, HEAD",
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
  });
  response.end(body);
}

function listen(server: Server, port: number): Promise<void> {
  const remedy = "Choose another with --port, or leave --port out to get a free one";
  return new Promise((resolve, reject) => {
    server.once("error", ({ code, message }: NodeJS.ErrnoException) => {
      if (code === "EADDRINUSE") reject(new InputError(`port ${port} is in use. ${remedy}`));
      else if (code === "EACCES") reject(new InputError(`port ${port} is not open to this user. ${remedy}`));
      else reject(new RunError(`cannot serve the page: ${message}. Write it to a file with -o page.html`));
    });
    server.listen(port, LOOPBACK, resolve);
  });
}
