// A case of your own: two steady jets on a planet like Mars.
//
//     orbmesh solve T42 --case ./case.js -o jets.nc
//     orbmesh compare --case ./case.js --scheme spectral,dg,trisk --sizes 16,32
import { shallowWaterCase } from "orbmesh";

const planet = { radius: 3.3895e6, gravity: 3.71, omega: 7.088e-5 };
const SPEED = 60;

/** u = U cos φ sin² φ, with the depth that balances it: g dh/dφ = -u (2 a Ω sin φ + u tan φ). */
function jets(_lon, lat) {
  const { radius, gravity, omega } = planet;
  const [sin, cos] = [Math.sin((lat * Math.PI) / 180), Math.cos((lat * Math.PI) / 180)];
  const drop = ((radius * omega * SPEED * sin ** 4) / 2 + (SPEED ** 2 * sin ** 6) / 6) / gravity;
  return { h: 11000 - drop, u: SPEED * cos * sin ** 2, v: 0 };
}

export default shallowWaterCase({ name: "mars-jets", days: 2, planet, initial: jets, exact: jets });
