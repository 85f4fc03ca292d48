import { writeFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { okadaUplift, subfaultsOf, upliftAt } from "../../src/cases/okada.ts";
import { readCellTable } from "../../src/formats/points/cell-table.ts";
import { fromLonLat } from "../../src/sphere/vector.ts";
import { scratch } from "../support/cli.js";

const path = scratch();
const DEGREE = Math.PI / 180;

/** In the paper's frame, whose origin is above a corner of the lower edge. */
function uplift(x, y, degrees, rake) {
  const dip = degrees * DEGREE;
  const fault = { depth: 4 - Math.sin(dip), length: 3, width: 2, dip, rake: rake * DEGREE, slip: 1 };
  return okadaUplift(fault, x - 1.5, y - Math.cos(dip));
}

test("the uplift is that of cases 2 and 3 in Table 2 of Okada (1985)", () => {
  expect(uplift(2, 3, 70, 0).toExponential(3)).toBe("-2.747e-3");
  expect(uplift(2, 3, 70, 90).toExponential(3)).toBe("-3.564e-2");
  for (const rake of [0, 90]) expect(uplift(0, 0, 90, rake)).toBeCloseTo(0, 12);
});

test("a vertical fault is the limit of steep ones", () => {
  const near = fc.integer({ min: -60, max: 60 }).map((k) => k / 10);
  const property = fc.property(near, near, fc.integer({ min: -180, max: 180 }), (x, y, rake) => {
    expect(uplift(x, y, 90, rake)).toBeCloseTo(uplift(x, y, 89.999, rake), 4);
  });
  fc.assert(property, { seed: 16 });
});

function faultOf(row, header = "lon,lat,depth (km),length (km),width (km),strike,dip,rake,slip (m)") {
  writeFileSync(path("fault.csv"), `${header}\n${row}\n`);
  return subfaultsOf(readCellTable(path("fault.csv")));
}

test("a thrust that strikes north across 180° lifts the sea above it, and lowers it to the east", () => {
  const fault = faultOf("180,0,20,200,100,0,15,90,10");
  expect(upliftAt(fault, fromLonLat(179.7, 0))).toBeGreaterThan(2);
  expect(upliftAt(fault, fromLonLat(-179.4, 0))).toBeLessThan(-1);
});

test("a spreadsheet's table is the same fault", () => {
  const header = "sep=;\nSlip model;;\nLongitude;Latitude;Depth [m];Length [km];Width [km];Strike;Dip;Rake;Slip";
  expect(faultOf("143,5;38;20000;200;100;0;15;90;2,5", header)).toEqual(faultOf("143.5,38,20,200,100,0,15,90,2.5"));
});

test("a table that could be misread is refused", () => {
  expect(() => faultOf("0,0,5,9,9,0,15,90,1", "lon,lat,depth,length,width,strike,dip,rake,slip")).toThrow(
    /depth \(km\)/,
  );
  expect(() => faultOf("0,0,1,200,100,0,15,90,10")).toThrow(/line 2: .*depth of its centre/);
  expect(() => faultOf("0,0,20,200,100,0,115,90,10")).toThrow(/dip must be a number from 0 to 90/);
  expect(() => faultOf("0,0,20,200,100,0,15,90")).toThrow(/8 cells for 9 columns/);
});
