/** What the jobs in an output folder came to, so that a later run repeats only those whose inputs have changed. */

import { createHash } from "node:crypto";
import { createReadStream, mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { once } from "../../base/once.js";
import { fileError } from "../../formats/files.js";
import { outsideJob } from "../../formats/output/job.js";
import { replaceContent } from "../../formats/output/replace.js";
import { realPathOf } from "../../formats/output/target.js";
import type { JobOutcome } from "../template/scope.js";

/** An entry with no outcome belongs to a job that was begun. */
interface CacheEntry {
  readonly key: string;
  readonly outcome?: JobOutcome;
  /** The digest of each file that the job read or left. One in the output folder goes by its name alone. */
  readonly files?: Record<string, string>;
}

/** The entry of a job that is under way. */
export interface Recording {
  /** Notes a file that the job has read. */
  input(path: string): void;
  /** Says that the job's run file is its own, and may be resumed. */
  begin(): Promise<void>;
  /** Without an outcome, the job stays as begun. */
  end(outcome?: JobOutcome): Promise<void>;
}

/** The program is an input too, and two builds of one version may differ. */
const programDigest = once((): string => {
  const root = fileURLToPath(new URL("../..", import.meta.url));
  const hash = createHash("sha1").update(`${process.arch} ${process.env.ORBMESH_FMA}`);
  for (const file of readdirSync(root, { recursive: true, encoding: "utf8" }).sort())
    if (/\.(js|wasm)$/.test(file)) hash.update(readFileSync(join(root, file)));
  return hash.digest("hex");
});

export class JobCache {
  private readonly entries: string;
  private readonly digests = new Map<string, string>();

  constructor(private readonly folder: string) {
    this.entries = join(folder, ".results");
    try {
      mkdirSync(this.entries, { recursive: true });
    } catch (error) {
      throw fileError(error, "write", folder);
    }
  }

  /** Changes with the request, with the content of any file that it reads, and with the program. */
  async keyOf(request: unknown, inputs: readonly string[]): Promise<string> {
    const digests = await Promise.all(inputs.map((path) => this.digestOf(path)));
    return createHash("sha1")
      .update(JSON.stringify([request, digests, programDigest()]))
      .digest("hex");
  }

  /** The outcome of a job with this key, if its files are still as it left them, or whether such a job was begun. */
  async recall(name: string, key: string): Promise<JobOutcome | "begun" | undefined> {
    const entry = this.entryOf(name);
    if (entry?.key !== key) return undefined;
    for (const [file, digest] of Object.entries(entry.files ?? {}))
      if ((await this.digestOf(resolve(this.folder, file))) !== digest) return undefined;
    return entry.outcome ?? "begun";
  }

  /** Whether the last job of this name came to an end, if only by blowing up. */
  hasEnded(name: string): boolean {
    return this.entryOf(name)?.outcome !== undefined;
  }

  /** A job that `resumes` keeps the inputs that it began with. */
  record(name: string, key: string, outputs: readonly string[], resumes: boolean): Recording {
    const files = { ...(resumes && this.entryOf(name)?.files) };
    const enter = async (path: string): Promise<void> => {
      files[dirname(path) === this.folder ? basename(path) : path] = await this.digestOf(path);
    };
    const save = (outcome?: JobOutcome): Promise<void> =>
      outsideJob(() => replaceContent(this.pathOf(name), JSON.stringify({ key, outcome, files })));
    let isBegun = false;
    let pending = Promise.resolve();
    return {
      input(path) {
        if (outputs.some((output) => realPathOf(output) === realPathOf(path))) return;
        pending = pending.then(() => enter(path)).then(() => (isBegun ? save() : undefined));
        // `end` reports a failure.
        pending.catch(() => {});
      },
      begin() {
        isBegun = true;
        return save();
      },
      async end(outcome) {
        await pending;
        if (!outcome) return;
        for (const path of outputs) await enter(path);
        await save(outcome);
      },
    };
  }

  private entryOf(name: string): CacheEntry | undefined {
    try {
      return JSON.parse(readFileSync(this.pathOf(name), "utf8"), (_, value) => value ?? Number.NaN);
    } catch {
      return undefined;
    }
  }

  private pathOf(name: string): string {
    return join(this.entries, `${createHash("sha1").update(name).digest("hex")}.json`);
  }

  /** A file is read once, for as long as it stays the same. What is not a file has no digest. */
  private async digestOf(path: string): Promise<string> {
    try {
      const stats = statSync(path, { throwIfNoEntry: false, bigint: true });
      if (!stats?.isFile()) return "";
      const version = [path, stats.ino, stats.size, stats.ctimeNs].join();
      if (!this.digests.has(version)) {
        const hash = createHash("sha1");
        for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(chunk);
        this.digests.set(version, hash.digest("hex"));
      }
      return this.digests.get(version) as string;
    } catch (error) {
      throw fileError(error, "read", path);
    }
  }
}
