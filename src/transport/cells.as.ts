import { add, both, madd, sub } from "../runtime/simd.as";
import { CellArgs } from "./arguments.js";
import { Cell, INTEGER } from "./layout.js";

/** Locates points whose `turns` and `rows` are known, in a lattice whose rows are all alike and equally spaced. */
export function placeRange(located: CellArgs, first: usize, end: usize): void {
  const lattice = located.lattice;
  const columns = both(f64(lattice.widest));
  const shift = both(-lattice.shift);
  const last = both(f64(lattice.rings - 1));
  const one = both(1);
  const integer = both(INTEGER);
  const turns = located.turns;
  const rows = located.rows;
  let cell = located.cells + first * Cell.Size;
  for (let at = 8 * first; at < 8 * end; at += 16, cell += 2 * Cell.Size) {
    const x = madd(v128.load(turns + at), columns, shift);
    const y = v128.load(rows + at);
    const column = f64x2.floor(x);
    const row = f64x2.floor(y);
    const before = add(f64x2.pmin(column, row), one);
    const margin = add(f64x2.pmin(before, f64x2.pmin(sub(columns, add(column, one)), sub(last, row))), integer);
    const centre = i32x4.shl(add(madd(row, columns, column), integer), 3);
    const integers = v128.shuffle<i32>(centre, add(row, integer), 0, 4, 2, 6);
    v128.store(cell, v128.shuffle<f64>(sub(x, column), integers, 0, 2), Cell.Along);
    v128.store(cell, v128.shuffle<f64>(sub(y, row), margin, 0, 2), Cell.Down);
    v128.store(cell + Cell.Size, v128.shuffle<f64>(sub(x, column), integers, 1, 3), Cell.Along);
    v128.store(cell + Cell.Size, v128.shuffle<f64>(sub(y, row), margin, 1, 3), Cell.Down);
  }
}
