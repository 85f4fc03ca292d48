import type { Options, Values } from "../base/options.js";
import type { Setup } from "./scheme.js";

/** Notes each setting that is not at its default, and for which `reasons` says why it has no effect on this run. */
export function noteIdleSettings<S extends Options>(
  { note }: Setup,
  options: S,
  settings: Values<S>,
  reasons: { readonly [K in keyof S]?: string | false },
): void {
  for (const [key, reason] of Object.entries(reasons)) {
    if (reason && settings[key] !== options[key].read(undefined, key))
      note?.(`${key}=${settings[key]} has no effect ${reason}`);
  }
}
