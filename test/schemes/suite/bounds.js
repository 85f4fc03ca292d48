/**
 * For each scheme: the most that each check of checks.js may measure on its usual grid, a part of its answer to a wrong
 * grid, and variants with another `grid` or other settings. A bound is a fifth above what is measured, and a test that
 * fails says what that would be. The bound of a filter is its e-folding time in days, and the others are relative errors.
 */
export const BOUNDS = {
  dg: {
    remedy: "--order",
    bounds: {
      interpolation: 2.2e-4,
      coriolis: 3.6e-4,
      orography: 3.5e-4,
      "lake at rest": 1e-11,
      advection: 1e-5,
      viscosity: 1.2e-5,
      forcing: 2e-4,
      friction: 1.2e-5,
      "wind stress": 1.2e-5,
      filter: 0.4,
    },
    variants: [
      {
        grid: ["icosahedral", { n: 2, order: 4 }],
        set: { form: "weak", integration: "exact" },
        bounds: { interpolation: 1e-4, orography: 4.6e-4, "lake at rest": 1e-11, forcing: 1.1e-4 },
      },
    ],
  },
  "dg-covariant": {
    remedy: "--order",
    bounds: {
      interpolation: 1.1e-4,
      coriolis: 3.6e-4,
      orography: 1.4e-3,
      // Pressure and orography are integrated apart, as in the paper.
      "lake at rest": 6.4e-3,
      advection: 5e-5,
      forcing: 1.2e-4,
    },
  },
  se: {
    remedy: "--order",
    bounds: {
      interpolation: 3e-5,
      coriolis: 3.3e-4,
      orography: 7.5e-4,
      "lake at rest": 1e-11,
      advection: 2.5e-5,
      forcing: 4.7e-4,
      filter: 0.34,
      penalty: 0.66,
      asselin: 68,
    },
    variants: [
      {
        grid: ["icosahedral", { n: 2, order: 4 }],
        bounds: { interpolation: 1e-4, orography: 1.4e-4, "lake at rest": 1e-11, forcing: 4.4e-4 },
      },
    ],
  },
  spectral: {
    remedy: "orbmesh grid latlon --latitudes gaussian",
    bounds: {
      interpolation: 1e-11,
      coriolis: 1e-11,
      orography: 6.5e-5,
      "lake at rest": 1e-11,
      advection: 1.1e-7,
      "changing wind": 1.9e-6,
      viscosity: 1.2e-5,
      hyperviscosity: 1.2e-5,
      forcing: 1.5e-3,
      asselin: 40,
    },
    variants: [
      {
        grid: ["O8"],
        set: { stepper: "rk4" },
        bounds: { interpolation: 1e-11, orography: 4.5e-10, "lake at rest": 1e-11, forcing: 2.1e-8 },
      },
    ],
  },
  dfs: {
    remedy: "orbmesh grid latlon --latitudes offset",
    bounds: {
      interpolation: 1e-11,
      coriolis: 2.1e-5,
      orography: 3.8e-5,
      "lake at rest": 1e-11,
      advection: 6.1e-6,
      viscosity: 1.2e-5,
      hyperviscosity: 1.2e-5,
      forcing: 8.5e-5,
      filter: 1.1e-3,
    },
    variants: [
      {
        grid: ["latlon", { latitudes: "poles", nlat: 17 }],
        set: { filter: "off" },
        bounds: {
          interpolation: 1e-11,
          orography: 3.8e-5,
          // Rings with poles do not keep a tilted lake at rest.
          "lake at rest": 1.3e-5,
          forcing: 8.5e-5,
        },
      },
      {
        grid: ["latlon", { latitudes: "interior", nlat: 15 }],
        bounds: { interpolation: 1e-11, orography: 3.9e-5, "lake at rest": 1e-11, forcing: 8.5e-5 },
      },
    ],
  },
  "dfs-projected": {
    remedy: "orbmesh grid latlon --latitudes offset",
    bounds: {
      interpolation: 1e-11,
      coriolis: 2.5e-5,
      orography: 1.8e-4,
      "lake at rest": 1e-11,
      advection: 6.2e-6,
      "changing wind": 7.3e-6,
      viscosity: 1.2e-5,
      hyperviscosity: 1.2e-5,
      forcing: 1.7e-3,
      asselin: 38,
    },
    variants: [
      {
        grid: ["latlon", { latitudes: "poles", nlat: 17 }],
        set: { continuity: "log", interpolation: "quartic" },
        bounds: { interpolation: 1e-11, orography: 3.1e-4, "lake at rest": 1e-11, forcing: 1.6e-3 },
      },
    ],
  },
  "fourier-fem": {
    remedy: "orbmesh grid",
    bounds: { interpolation: 3.4e-8, advection: 4e-9, vorticity: 4.8e-2, viscosity: 1.2e-5, hyperviscosity: 1.2e-5 },
    variants: [{ set: { degree: 3, "euler-every": 4 }, bounds: { vorticity: 9.4e-3 } }],
  },
  "sl-conservative": {
    remedy: "orbmesh grid latlon --latitudes offset",
    bounds: {
      interpolation: 7.5e-4,
      coriolis: 1.6e-3,
      orography: 3.8e-3,
      "lake at rest": 1e-11,
      viscosity: 5.8e-3,
      hyperviscosity: 1.1e-2,
      forcing: 5e-2,
    },
    variants: [
      {
        set: { theta: 0.6, theta1: 0.5, trajectories: "rk2" },
        bounds: { orography: 4.7e-3, "lake at rest": 1e-11, forcing: 5.3e-2 },
      },
    ],
  },
  "sl-gridpoint": {
    remedy: "orbmesh grid latlon --latitudes poles",
    bounds: {
      interpolation: 7.7e-4,
      coriolis: 1.6e-3,
      orography: 1.5e-3,
      "lake at rest": 1e-11,
      advection: 6.1e-6,
      viscosity: 6.7e-3,
      hyperviscosity: 7.8e-2,
      forcing: 1e-3,
      damping: 1,
    },
  },
  "sl-split": {
    remedy: "orbmesh grid stereographic",
    bounds: {
      interpolation: 1.7e-5,
      coriolis: 1.2e-4,
      orography: 7.4e-5,
      "lake at rest": 1e-11,
      advection: 1.2e-7,
      forcing: 2e-5,
    },
    variants: [
      {
        set: { splitting: "unsplit", levels: 3 },
        bounds: { orography: 7.3e-5, "lake at rest": 1e-11, forcing: 3.6e-5 },
      },
    ],
  },
  "spline-cubic": {
    remedy: "orbmesh grid reduced --rule skipped",
    bounds: {
      interpolation: 2.1e-4,
      coriolis: 3.3e-5,
      orography: 1.3e-4,
      "lake at rest": 1e-11,
      advection: 5.4e-8,
      "changing wind": 4.6e-7,
      viscosity: 1.9e-3,
      hyperviscosity: 3e-3,
      forcing: 1.7e-3,
      filter: 0.28,
      asselin: 35,
    },
    variants: [{ set: { knots: "ring" }, bounds: { orography: 3.3e-4, "lake at rest": 1e-11, forcing: 1.7e-3 } }],
  },
  "spline-linear": {
    remedy: "orbmesh grid reduced --rule skipped",
    bounds: {
      interpolation: 3e-2,
      coriolis: 9.5e-3,
      orography: 8.5e-3,
      "lake at rest": 1e-11,
      advection: 1.9e-4,
      "changing wind": 2e-4,
      viscosity: 6.9e-3,
      hyperviscosity: 1.6e-2,
      forcing: 6.2e-3,
      filter: 8.8e-2,
      asselin: 55,
    },
  },
  "sl-compact": {
    remedy: "orbmesh grid latlon --latitudes poles",
    bounds: {
      interpolation: 2.4e-5,
      coriolis: 2.1e-5,
      orography: 2.8e-4,
      "lake at rest": 1e-11,
      advection: 6.8e-8,
      viscosity: 5.3e-3,
      hyperviscosity: 1.1e-2,
      forcing: 1.1e-3,
      damping: 1.9e5,
    },
    variants: [
      {
        set: { initialise: "1h", winds: "linear" },
        bounds: { orography: 6.2e-4, "lake at rest": 1e-11, forcing: 1.9e-2 },
      },
    ],
  },
  "spectral-sl": {
    remedy: "orbmesh grid latlon --latitudes gaussian",
    bounds: {
      interpolation: 1e-11,
      coriolis: 1.5e-4,
      orography: 2.1e-4,
      "lake at rest": 1e-11,
      advection: 5.8e-6,
      "changing wind": 6.9e-6,
      viscosity: 1.2e-5,
      hyperviscosity: 1.2e-5,
      forcing: 1.4e-3,
      asselin: 40,
    },
    variants: [
      {
        grid: ["T10", { stretch: 1.5, focus: "270,30" }],
        set: { interpolation: "quintic" },
        bounds: { interpolation: 4.5e-6, orography: 7e-5, "lake at rest": 1e-11, forcing: 1.5e-3 },
      },
    ],
  },
  "sl-multigrid": {
    remedy: "orbmesh grid latlon --latitudes poles",
    bounds: {
      interpolation: 7.7e-4,
      coriolis: 1.5e-3,
      orography: 1.5e-3,
      "lake at rest": 1e-11,
      advection: 6.1e-6,
      viscosity: 6.7e-3,
      hyperviscosity: 7.8e-2,
      forcing: 1.3e-3,
      asselin: 34,
    },
  },
  "spline-galerkin": {
    remedy: "orbmesh grid latlon --latitudes offset",
    bounds: {
      interpolation: 7.7e-3,
      coriolis: 8.6e-5,
      orography: 6.6e-4,
      "lake at rest": 1e-11,
      advection: 6.1e-6,
      viscosity: 5.9e-3,
      hyperviscosity: 1.2e-2,
      forcing: 6.4e-5,
    },
    variants: [{ set: { degree: 1 }, bounds: { orography: 7.1e-3, "lake at rest": 1e-11, forcing: 4.7e-3 } }],
  },
  "dfs-eulerian": {
    remedy: "orbmesh grid latlon --latitudes offset",
    bounds: {
      interpolation: 1e-11,
      coriolis: 7.6e-10,
      orography: 6.6e-5,
      "lake at rest": 1e-11,
      advection: 4e-9,
      "changing wind": 2.3e-7,
      vorticity: 1e-11,
      viscosity: 1.2e-5,
      hyperviscosity: 1.2e-5,
      forcing: 1.5e-3,
      filter: 0.2,
      asselin: 39,
    },
    variants: [{ set: { projection: 4, form: "flux" }, bounds: { vorticity: 1.3e-5 } }],
  },
  trisk: {
    remedy: "--dual",
    bounds: {
      interpolation: 6.3e-3,
      coriolis: 3e-3,
      orography: 3.9e-3,
      "lake at rest": 1e-11,
      advection: 8.9e-5,
      viscosity: 5.8e-4,
      // In the first seconds it also damps the grid-scale part of the initial wind. trisk.test.js measures it later on.
      hyperviscosity: 0.57,
      forcing: 3.1e-3,
      "changing wind": 1e-4,
    },
  },
};
