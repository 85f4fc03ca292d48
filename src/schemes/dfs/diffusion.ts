import type { Entries } from "../../spaces/double-fourier/algebra.js";
import type { Galerkin } from "./galerkin.js";

/** A function that replaces each of some fitted fields f by (1 - `second` ∇² + `fourth` ∇⁴)⁻¹ f, on the unit sphere. */
export function diffuser(galerkin: Galerkin, fields: Float64Array[], second: number, fourth: number): () => void {
  if (second === 0 && fourth === 0) return () => {};
  const { algebra, mass, even, odd } = galerkin;
  const helmholtz: Entries = (m, row, column) => mass.at(m, row, column) - second * galerkin.stiffness(m, row, column);
  if (fourth === 0) {
    const solver = algebra.solver({ solve: helmholtz, multiply: mass.at, bandwidth: 4 });
    return () => {
      for (const field of fields) solver.apply(field);
    };
  }

  // The paper's complex system, with unknowns f and √fourth ∇²f, in real terms. The degrees of one parity are solved at
  // a time, and the second unknown borrows the place of the neighbouring degree.
  const { degrees } = algebra.dfs;
  const solvers = [0, 1].map((parity) => {
    const degreeOf = (place: number): number => place - (place % 2) + parity;
    const solve: Entries = (m, rowPlace, columnPlace) => {
      const [row, column, isFirst] = [degreeOf(rowPlace), degreeOf(columnPlace), rowPlace % 2 === parity];
      if (row >= degrees || column >= degrees) return 0;
      if ((rowPlace + columnPlace) % 2)
        return (isFirst ? 1 : -1) * Math.sqrt(fourth) * galerkin.stiffness(m, row, column);
      return isFirst ? helmholtz(m, row, column) : mass.at(m, row, column);
    };
    const multiply: Entries = (m, row, column) => (row % 2 === parity && row < degrees ? mass.at(m, row, column) : 0);
    return algebra.solver({ solve, multiply, bandwidth: 5, mixed: true }, degrees + (degrees % 2));
  });
  const halves = [algebra.dfs.allocate(), algebra.dfs.allocate()];
  const joins = fields.map((field) => algebra.assigner([field, [1, even, halves[0]], [1, odd, halves[1]]]));
  return () => {
    for (const [k, field] of fields.entries()) {
      for (const [parity, solver] of solvers.entries()) solver.apply(field, halves[parity]);
      joins[k]();
    }
  };
}
