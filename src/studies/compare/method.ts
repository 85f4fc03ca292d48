/** The schemes of a comparison, each with its own settings. */

import { checkPositive, InputError } from "../../base/errors.js";
import { readOptions, splitOptions } from "../../base/options.js";
import { parseTime } from "../../base/units.js";
import type { Case } from "../../cases/case.js";
import type { Scheme } from "../../model/scheme.js";
import { schemes } from "../../schemes/schemes.js";
import { isScheme } from "../../simulation/own.js";
import { lookUp } from "../../simulation/recipe.js";

export type Settings = Readonly<Record<string, string>>;
export type GivenSettings = Readonly<Record<string, string | number | boolean>>;

export interface Method {
  /** As the user wrote it, such as `spectral:stepper=rk4`. */
  readonly name: string;
  readonly scheme: Scheme;
  readonly settings: Settings;
  readonly dt?: number;
}

/** A scheme, or one with its settings and `dt`. Text may have those too, as in `spectral:stepper=rk4:dt=300`. */
export type SchemeChoice = string | Scheme | { readonly scheme: string | Scheme; readonly set?: GivenSettings };

export function splitMethod(name: string): { scheme: string; set: Settings } {
  // The colon of a drive belongs to a module's path.
  const [head, ...pairs] = name.split(/(?<!^[A-Za-z]):/);
  const entries = pairs.map((pair) => {
    const [, key, value] = /^\s*([^=]+?)\s*=\s*(.+?)\s*$/.exec(pair) ?? [];
    if (!key) throw new InputError(`"${pair}" in --scheme ${name} is not of the form KEY=VALUE`);
    return [key, value];
  });
  return { scheme: head.trim(), set: Object.fromEntries(entries) };
}

export function asText(set: GivenSettings = {}): Settings {
  return Object.fromEntries(Object.entries(set).map(([key, value]) => [key, String(value)]));
}

export function parseMethod(choice: SchemeChoice): Method {
  const given =
    typeof choice === "string" ? splitMethod(choice) : isScheme(choice) ? { scheme: choice, set: {} } : choice;
  const [scheme, set] = [lookUp("scheme", given.scheme, schemes), asText(given.set)];
  const name =
    typeof choice === "string" ? choice : [scheme.name, ...Object.entries(set).map((pair) => pair.join("="))].join(":");
  const { dt, ...settings } = set;
  readOptions(scheme.options, settings, scheme.name, String);
  const step = dt === undefined ? undefined : parseTime(dt);
  if (step !== undefined) checkPositive(`dt in --scheme ${name}`, step);
  return { name, scheme, settings, dt: step };
}

/** Gives the case its keys of `set`, and each method those that its scheme has. A method's own setting prevails. */
export function shareSettings(
  set: Settings,
  chosen: Case,
  methods: readonly Method[],
): { parameters: Settings; methods: Method[] } {
  const [parameters, rest] = splitOptions(chosen.options, set) as Settings[];
  for (const key of Object.keys(rest)) {
    if (methods.some(({ scheme }) => Object.hasOwn(scheme.options, key))) continue;
    throw new InputError(
      `neither ${chosen.name} nor any of the schemes takes --set ${key}. See orbmesh list cases, and orbmesh list schemes`,
    );
  }
  const withShared = (method: Method): Method => {
    const [shared] = splitOptions(method.scheme.options, rest) as Settings[];
    return { ...method, settings: { ...shared, ...method.settings } };
  };
  return { parameters, methods: methods.map(withShared) };
}
