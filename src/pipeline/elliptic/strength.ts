import { checkInteger, checkPositive, InputError } from "../../base/errors.js";
import { EARTH_RADIUS } from "../../base/units.js";

export interface Strength {
  /** The wave that keeps half its height, in metres on the Earth. Give this or `gamma`. */
  wavelength?: number;
  /** γ in the response 1 / (1 + γ (l² + l)^q) at degree l. */
  gamma?: number;
  /** q, from 1 to 6. The default is 2. A higher one cuts more sharply, and overshoots more. */
  order?: number;
}

export function strengthOf({ wavelength, gamma, order = 2 }: Strength): Required<Strength> {
  const circle = 2 * Math.PI * EARTH_RADIUS;
  checkInteger("the order of the filter", order, 1, 6);
  if (gamma !== undefined && wavelength === undefined) {
    checkPositive("gamma", gamma);
    return { order, gamma, wavelength: circle * gamma ** (0.5 / order) };
  }
  if (gamma !== undefined || wavelength === undefined) throw new InputError("give either wavelength or gamma");
  checkPositive("the wavelength", wavelength);
  if (wavelength > 1e3 * circle) throw new InputError(`a wavelength of ${wavelength} m is too long for the Earth`);
  return { order, gamma: (wavelength / circle) ** (2 * order), wavelength };
}
