/** Storing results as their variable is stored: in its type, with its packing and its mark for missing values. */
import {
  type Attributes,
  type DataType,
  type Numbers,
  numberAttribute,
  TYPES,
  textAttribute,
  type VariableHeader,
} from "../netcdf/dataset.js";

/** The NetCDF library's. */
const DEFAULT_FILLS: Record<DataType, number> = {
  byte: -127,
  char: 0,
  short: -32767,
  int: -2147483647,
  float: 15 * 2 ** 119,
  double: 15 * 2 ** 119,
  ubyte: 255,
  ushort: 65535,
  uint: 4294967295,
  int64: -(2 ** 63),
  uint64: 2 ** 64,
};

export class Packing {
  /** The stored value for a missing one. */
  readonly fill: number;
  readonly attributes: Attributes;
  readonly isWhole: boolean;
  readonly isPacked: boolean;
  readonly hasValidRange: boolean;
  /** How many values have not fitted the type, and were stored as the nearest that does. */
  clipped = 0;
  private readonly type: DataType;
  private readonly scale: number;
  private readonly offset: number;
  private readonly range: readonly [number, number];

  /** With `mayLack`, or a valid range, a variable that has no mark for missing values gets one. */
  constructor(variable: Omit<VariableHeader, "dimensions">, mayLack: boolean) {
    const { type, attributes } = variable;
    const { array, bytes } = TYPES[type];
    this.type = type;
    this.isWhole = type !== "float" && type !== "double";
    this.scale = numberAttribute(variable, "scale_factor") ?? 1;
    this.offset = numberAttribute(variable, "add_offset") ?? 0;
    this.isPacked = this.scale !== 1 || this.offset !== 0;
    this.hasValidRange = Object.keys(attributes).some((name) => name.startsWith("valid_"));
    const isMarked = /^\s*true\s*$/i.test(textAttribute(variable, "_Unsigned") ?? "");
    const count = 2 ** (8 * bytes);
    this.range = isMarked || type.startsWith("u") ? [0, count - 1] : [-count / 2, count / 2 - 1];
    const [own, listed] = ["_FillValue", "missing_value"]
      .map((name) => numberAttribute(variable, name))
      .map((value) => (this.isWhole && value !== new array([value ?? 0])[0] ? undefined : value));
    const needsMark = (mayLack || this.hasValidRange) && listed === undefined;
    const unmarked = this.isWhole
      ? isMarked
        ? -1
        : DEFAULT_FILLS[type]
      : needsMark
        ? DEFAULT_FILLS[type]
        : Number.NaN;
    this.fill = own ?? listed ?? unmarked;
    this.attributes = {
      ...attributes,
      _FillValue: own !== undefined || needsMark ? new array([this.fill]) : undefined,
    };
  }

  /** It may change `values`. */
  pack(values: Float64Array): Numbers {
    const { fill, scale, offset } = this;
    if (!this.isWhole) {
      if (!this.isPacked && Number.isNaN(fill)) return values;
      for (let i = 0; i < values.length; i++) values[i] = Number.isNaN(values[i]) ? fill : (values[i] - offset) / scale;
      return values;
    }
    const out = new TYPES[this.type].array(values.length);
    const [least, most] = this.range;
    const mark = fill < least ? fill + most + 1 : fill;
    for (let i = 0; i < values.length; i++) {
      const exact = (values[i] - offset) / scale;
      let whole = Math.round(exact);
      if (whole < least || whole > most) {
        whole = whole < least ? least : most;
        this.clipped++;
      }
      if (whole === mark) whole += (exact >= mark && mark < most) || mark === least ? 1 : -1;
      out[i] = Number.isNaN(exact) ? fill : whole;
    }
    return out;
  }
}
