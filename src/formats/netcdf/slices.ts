/** Reading a variable one slice at a time, in whatever order its dimensions come. */
import { type Block, type Numbers, product, TYPES, type Variable } from "./dataset.js";
import { dataValues } from "./values.js";

/**
 * A function that gives the values along `own`, in that order, at given indices of the other dimensions. Where those
 * come after the first of `own`, as levels do in MPAS, the block that holds them all is kept for the next call.
 */
export function slicer(variable: Variable, own: readonly string[]): (indices: readonly number[]) => Float64Array {
  const { dimensions, shape, name } = variable;
  const axes = own.map((dimension) => dimensions.indexOf(dimension));
  const others = [...dimensions.keys()].filter((k) => !axes.includes(k));
  const first = Math.min(...axes);
  const strides = shape.map((_, k) => product(shape.slice(k + 1)));
  const isPlain = axes.every(
    (k, n) => shape[k] === 1 || strides[k] === product(axes.slice(n + 1).map((a) => shape[a])),
  );
  const size = product(axes.map((k) => shape[k]));
  let kept: { key: string; block: Numbers } | undefined;
  return (indices) => {
    if (indices.length !== others.length || !others.every((k, n) => indices[n] >= 0 && indices[n] < shape[k])) {
      throw new RangeError(`"${name}" has no slice [${indices}]`);
    }
    const leading = indices.slice(0, first);
    if (isPlain && size === product(shape.slice(first))) {
      return dataValues(variable, variable.read(0, undefined, leading));
    }
    if (kept?.key !== leading.join()) kept = { key: leading.join(), block: variable.read(0, undefined, leading) };
    const { block } = kept;
    if (others.every((k, n) => k < first || indices[n] === shape[k] - 1)) kept = undefined;
    const out = new TYPES[variable.type].array(size);
    let filled = 0;
    const copy = (n: number, from: number): void => {
      const [length, stride] = [shape[axes[n]], strides[axes[n]]];
      if (n + 1 < axes.length) for (let i = 0; i < length; i++) copy(n + 1, from + i * stride);
      else for (let i = 0; i < length; i++) out[filled++] = block[from + i * stride];
    };
    copy(
      0,
      others.reduce((total, k, n) => total + (k > first ? indices[n] * strides[k] : 0), 0),
    );
    return dataValues(variable, out);
  };
}

/** Any block of a variable, as stored. */
export function readBlock(variable: Variable, { starts, counts }: Block): Numbers {
  if (variable.readBlock) return variable.readBlock({ starts, counts });
  const axis = Math.max(
    0,
    counts.findLastIndex((count, k) => count < variable.shape[k]),
  );
  const out = new TYPES[variable.type].array(product(counts));
  let filled = 0;
  const copy = (leading: number[]): void => {
    const k = leading.length;
    if (k < axis) for (let i = 0; i < counts[k]; i++) copy([...leading, starts[k] + i]);
    else out.set(variable.read(starts[k], counts[k], leading), product(counts.slice(k)) * filled++);
  };
  copy([]);
  return out;
}

/** A variable at one index of its first dimension. */
export function atIndex(variable: Variable, index: number): Variable {
  const { name, type, attributes, dimensions, shape } = variable;
  return {
    name,
    type,
    attributes,
    dimensions: dimensions.slice(1),
    shape: shape.slice(1),
    read: (start, count, leading = []) => variable.read(start, count, [index, ...leading]),
  };
}
