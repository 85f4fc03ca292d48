/** The shape of a template. Stored templates open in every later release, so keys are only ever added. */
import { z } from "zod";

/** Raise it only for a change that an older reader would misread. Every earlier version must go on being read. */
export const TEMPLATE_FORMAT = 1;

export const NAME = String.raw`[A-Za-z]\w*(?:-\w+)*`;

const name = z.string().regex(new RegExp(`^${NAME}$`), "a name starts with a letter, and has letters, digits, _ and -");
const scalar = z.union([z.string(), z.number(), z.boolean()]);
const amount = z.union([z.string(), z.number()]);
const list = z.array(scalar);
const rows = z.array(z.record(name, scalar));
const value = z.union([scalar, list, rows]).meta({ id: "value" });
const condition = {
  when: z.string().optional().describe('Only if this parameter has a value other than false; or "full"'),
  unless: z.string().optional().describe("The opposite of when"),
};

const parameter = z.strictObject({
  default: value.optional().describe("Without one, options that take this parameter are left out"),
  full: value.optional().describe("The value under --full"),
  file: z.boolean().optional().describe("Whether --set gives it the path of a file"),
  help: z.string().optional(),
});

const subject = (help: string) => z.string().optional().describe(help);
const kinds = {
  grid: subject("orbmesh grid: a family, or a name such as ne30np4"),
  convert: subject("orbmesh convert: a mesh"),
  info: subject("orbmesh info: a mesh"),
  remap: subject("orbmesh remap: the file with the field"),
  partition: subject("orbmesh partition: a mesh"),
  solve: subject("orbmesh solve: a mesh"),
  sample: subject("orbmesh sample: a run"),
  plot: subject("orbmesh plot: a mesh or a run"),
  difference: subject("The run to measure against another"),
  peak: subject("The run in which to find a field's greatest and least values"),
  analysis: subject("An analysis of a scheme, as SCHEME/NAME"),
  chart: subject("An expression to draw against x"),
  points: subject("Positions to write as CSV: LON,LAT pairs with spaces between them"),
};

export type StepKind = keyof typeof kinds;
export const KINDS = Object.keys(kinds) as StepKind[];

const step = z.strictObject({
  ...kinds,
  with: z
    .record(z.string(), z.union([scalar, list, z.record(z.string(), z.union([scalar, list]))]))
    .optional()
    .describe("The command's flags, without their dashes"),
  sweep: z
    .union([z.string(), z.record(name, z.union([scalar, list])), rows])
    .optional()
    .describe("Lists of values, for all their combinations, or a list of rows"),
  "may-fail": z.boolean().optional().describe("Whether a run that blows up is a result, with completed = 0"),
  ...condition,
});

const expectation = z.strictObject({
  what: z.string().describe("What the table calls it"),
  value: z.string().describe("An expression of the steps' results"),
  expected: z
    .union([z.number(), z.record(z.string(), z.number())])
    .optional()
    .describe("The published value, or one for each point of the sweep"),
  source: amount.optional().describe("Where the expected value or the bound comes from"),
  within: amount.optional().describe("The greatest distance from expected, such as 0.15, 10% or 2x"),
  "at-most": amount.optional().describe("A number, or a multiple of expected such as 2x"),
  "at-least": amount.optional().describe("A number, or a multiple of expected such as 0.5x"),
  equals: z.number().optional(),
  miss: z
    .union([z.string(), z.record(z.string(), z.string())])
    .optional()
    .describe("Why it is known to fail, or why at each point of the sweep"),
  ...condition,
});

export const templateSchema = z
  .strictObject({
    format: z.literal(TEMPLATE_FORMAT).describe("The version of the template format"),
    title: z.string(),
    source: z.string().optional().describe("The paper that it reproduces"),
    parameters: z.record(name, z.union([value, parameter])).optional(),
    steps: z.record(name, step).describe("Carried out in order"),
    expect: z.array(expectation).optional(),
  })
  .meta({ title: "An orbmesh template" });

export type Scalar = z.infer<typeof scalar>;
export type Value = z.infer<typeof value>;
export type Parameter = z.infer<typeof parameter>;
export type Step = z.infer<typeof step>;
export type Expectation = z.infer<typeof expectation>;
export type Condition = Pick<Step, "when" | "unless">;
export type TemplateContent = z.infer<typeof templateSchema>;

/** What editors read. */
export function jsonSchema(): object {
  return z.toJSONSchema(templateSchema, { target: "draft-7" });
}
