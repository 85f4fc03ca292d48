import { InputError } from "../base/errors.js";
import { fraction, type Option, refined } from "../base/options.js";

const HELP = "the strength of the leapfrog's Asselin filter";

/** The setting of a scheme with three time levels. A default that depends on the case is given in words. */
export function asselinOption(fallback: number | string): Option<number> {
  const option = typeof fallback === "number" ? fraction(HELP, fallback) : fraction(`${HELP} (default: ${fallback})`);
  return refined(option, (value, name) => {
    if (value > 0.5) throw new InputError(`${name} must be from 0 to 0.5, not ${value}`);
    return value;
  });
}
