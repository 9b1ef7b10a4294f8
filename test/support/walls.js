/** A cold beam into a wall, behind a sheath too thin for the grid. Ions land with 0.72 − bias. */
export function beam(bias, more = {}) {
  return {
    epsilon: 0,
    endTime: 1.5,
    domain: { length: 1, cells: 16 },
    ions: [{ density: 1, velocity: 1.2 }],
    boundaries: {
      xMin: { kind: "open", inflow: [{ density: 1, velocity: 1.2 }] },
      xMax: { kind: "wall", potential: bias },
    },
    solver: { particles: 512 },
    ...more,
  };
}

/** Two warm species along an oblique field, in SI units. */
export function mixture(more = {}) {
  const velocity = ["20 km/s", 0, "20 km/s"];
  const ions = [
    { species: "deuterium", density: "9e17 m^-3", velocity, temperature: "5 eV" },
    { species: "carbon", density: "5e16 m^-3", velocity, temperature: "5 eV" },
  ];
  return {
    plasma: { electronTemperature: 10, density: 1e18, ionMass: 2, length: 0.005 },
    endTime: 3,
    domain: { length: 1, cells: 24 },
    magneticField: ["1 T", 0, "1 T"],
    species: { deuterium: {}, carbon: { mass: 6, charge: 2 } },
    ions,
    boundaries: {
      xMin: { kind: "open", inflow: ions },
      xMax: { kind: "wall", potential: "-30 V" },
    },
    solver: { particles: 3072 },
    output: { distribution: { energyCells: 20, angleCells: 9 } },
    ...more,
  };
}
