import { type Given, type Options, readOptions, type Values } from "../base/options.js";

/** Numbers by name. */
export type Findings = Record<string, number>;

/** A measurement of a scheme's parts that is not a run, such as a filter's response or a stability limit. */
export interface Analysis {
  readonly name: string;
  readonly summary: string;
  readonly options: Options;
  measure(given: Record<string, Given>): Promise<Findings>;
}

/** `measure` imports its machinery, so that a list of schemes loads quickly. */
export function defineAnalysis<S extends Options>(
  name: string,
  summary: string,
  options: S,
  measure: (values: Values<S>) => Promise<Findings>,
): Analysis {
  return { name, summary, options, measure: (given) => measure(readOptions(options, given, name, String)) };
}
