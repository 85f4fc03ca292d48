/** Files that are read on demand, by callers who never close them. Only the few that were used last stay open. */
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { InputError } from "../../base/errors.js";
import type { Dataset } from "./dataset.js";
import { openerOf } from "./open.js";

const MOST_OPEN = 8;

/** From the least recently used to the most. */
const open = new Map<symbol, Dataset>();

function close(key: symbol): void {
  open.get(key)?.close();
  open.delete(key);
}

const abandoned = new FinalizationRegistry<symbol>(close);

/** A function that gives the open file. Use what it gives at once. The file may grow, but must stay the same file. */
export async function keptOpen(path: string): Promise<() => Dataset> {
  const opener = await openerOf(path);
  const absolute = resolve(path);
  const key = Symbol(path);
  const identityOf = ({ attributes, dimensions, recordDimension }: Dataset): string => {
    const fixed = [...dimensions].filter(([name]) => name !== recordDimension);
    return JSON.stringify([String(statSync(absolute, { bigint: true }).ino), attributes, fixed]);
  };
  let identity: string | undefined;
  const reopened = (): Dataset => {
    const dataset = opener(identity === undefined ? path : absolute);
    const found = identityOf(dataset);
    identity ??= found;
    if (found === identity) return dataset;
    dataset.close();
    throw new InputError(`${path} has been replaced since it was opened. Read it again`);
  };
  const use = (): Dataset => {
    const dataset = open.get(key) ?? reopened();
    open.delete(key);
    open.set(key, dataset);
    if (open.size > MOST_OPEN) close([...open.keys()][0]);
    return dataset;
  };
  abandoned.register(use, key);
  return use;
}
