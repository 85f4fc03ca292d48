import type { Note } from "../base/errors.js";
import type { Options, Values } from "../base/options.js";

/** Notes each setting that is not at its default and has a reason, such as "in advection", to have no effect. */
export function noteIdleSettings<S extends Options>(
  note: Note | undefined,
  options: S,
  settings: Values<S>,
  reasons: { readonly [Key in keyof S]?: string | false },
): void {
  for (const [key, reason] of Object.entries(reasons)) {
    const value = settings[key];
    if (reason && value !== options[key].read(undefined, key)) note?.(`${key}=${value} has no effect ${reason}`);
  }
}
