import { writeDataset } from "../../src/formats/netcdf/file.ts";

export const steps = (first, step, count) => Array.from({ length: count }, (_, k) => first + k * step);

const UNITS = { lon: "degrees_east", lat: "degrees_north" };

/** Writes a CF file with `f` = `value(position)` over `axes`, which lists each dimension's values, slowest first. */
export async function writeGridded(
  path,
  axes,
  value,
  { type = "double", attributes = {}, units = {}, bounds = {} } = {},
) {
  const names = Object.keys(axes);
  const positions = names.reduce(
    (list, name) => list.flatMap((at) => axes[name].map((x) => ({ ...at, [name]: x }))),
    [{}],
  );
  const variable = (name, dimensions, data, own = {}) => ({
    name,
    type: "double",
    dimensions,
    attributes: own,
    data: Float64Array.from(data),
  });
  await writeDataset(path, {
    dimensions: { ...Object.fromEntries(names.map((name) => [name, axes[name].length])), two: 2 },
    attributes: {},
    variables: [
      ...names.map((name) =>
        variable(name, [name], axes[name], {
          units: { ...UNITS, ...units }[name],
          bounds: bounds[name] && `${name}_bnds`,
        }),
      ),
      ...Object.entries(bounds).map(([name, pairs]) => variable(`${name}_bnds`, [name, "two"], pairs.flat())),
      { ...variable("f", names, positions.map(value), attributes), type },
    ],
  });
  return path;
}
