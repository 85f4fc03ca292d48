/** The schemes of a comparison, each with its own settings. */
import { byName, checkPositive, InputError } from "../../base/errors.js";
import { readOptions, splitOptions } from "../../base/options.js";
import { parseTime } from "../../base/units.js";
import type { Case } from "../../cases/case.js";
import type { Scheme } from "../../model/scheme.js";
import { schemes } from "../../schemes/schemes.js";

export type Settings = Readonly<Record<string, string>>;

export interface Method {
  /** As the user wrote it, such as `spectral:stepper=rk4`. */
  readonly name: string;
  readonly scheme: Scheme;
  readonly settings: Settings;
  readonly dt?: number;
}

/** Reads `SCHEME:KEY=VALUE:...`, where a key is a setting of the scheme, or `dt`. */
export function parseMethod(name: string): Method {
  const [head, ...pairs] = name.split(":");
  const scheme = byName("the scheme", head.trim(), schemes);
  const { dt, ...settings }: Settings = Object.fromEntries(
    pairs.map((pair) => {
      const [, key, value] = /^\s*([^=]+?)\s*=\s*(.+?)\s*$/.exec(pair) ?? [];
      if (!key) throw new InputError(`"${pair}" in --scheme ${name} is not of the form KEY=VALUE`);
      return [key, value];
    }),
  );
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
