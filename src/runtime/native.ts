/** The system's libraries, by way of the optional koffi. */
import { createRequire } from "node:module";

/** The little of koffi that is used, written out so that the package builds without it. */
export interface Library {
  func(name: string, result: string, parameters: string[]): (...values: unknown[]) => number;
  symbol(name: string): unknown;
}

export interface Koffi {
  /** `null` stands for the program itself, with the C library. */
  load(name: string | null, options?: { global: boolean }): Library;
}

export function attempt<T>(load: () => T): T | undefined {
  try {
    return load();
  } catch {
    return undefined;
  }
}

export function loadKoffi(): Koffi | undefined {
  return attempt(() => createRequire(import.meta.url)("koffi"));
}
