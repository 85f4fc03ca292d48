import { add, both, madd, real, sub, word } from "../runtime/simd.as";
import { Cell, Shape, Stencil } from "./layout.js";

/** A whole number plus this has that number in its low 32 bits. */
const INTEGER: f64 = 6755399441055744;

/** Locates points whose `Turns` and `Rows` are known, in a lattice whose rows are all alike and equally spaced. */
export function placeRange(stencils: usize, first: usize, end: usize): void {
  const lattice = word(stencils, Stencil.Lattice);
  const columns = both(real(lattice, Shape.Widest));
  const shift = both(-real(lattice, Shape.Shift));
  const last = both(real(lattice, Shape.Last));
  const one = both(1);
  const integer = both(INTEGER);
  const turns = word(stencils, Stencil.Turns);
  const rows = word(stencils, Stencil.Rows);
  let cell = word(stencils, Stencil.Cells) + first * Cell.Size;
  for (let at = 8 * first; at < 8 * end; at += 16, cell += 2 * Cell.Size) {
    const x = madd(v128.load(turns + at), columns, shift);
    const y = v128.load(rows + at);
    const column = f64x2.floor(x);
    const row = f64x2.floor(y);
    const before = add(f64x2.pmin(column, row), one);
    const reach = add(f64x2.pmin(before, f64x2.pmin(sub(columns, add(column, one)), sub(last, row))), integer);
    const centre = i32x4.shl(add(madd(row, columns, column), integer), 3);
    const integers = v128.shuffle<i32>(centre, add(row, integer), 0, 4, 2, 6);
    v128.store(cell, v128.shuffle<f64>(sub(x, column), integers, 0, 2), Cell.Along);
    v128.store(cell, v128.shuffle<f64>(sub(y, row), reach, 0, 2), Cell.Down);
    v128.store(cell + Cell.Size, v128.shuffle<f64>(sub(x, column), integers, 1, 3), Cell.Along);
    v128.store(cell + Cell.Size, v128.shuffle<f64>(sub(y, row), reach, 1, 3), Cell.Down);
  }
}
