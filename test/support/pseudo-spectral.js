// The cold Euler–Poisson–Boltzmann fluid on [0, 1), by Fourier modes and the classical Runge–Kutta
// method. It shares no code with ionwave, and equals the cold kinetic model until the wave breaks.

/** In place, for a length that is a power of 2. `sign` is −1 forward, and 1 back without scaling. */
function fft(re, im, sign) {
  const size = re.length;
  for (let i = 1, j = 0; i < size; i++) {
    let bit = size >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i < j) [re[i], re[j], im[i], im[j]] = [re[j], re[i], im[j], im[i]];
  }
  for (let half = 1; half < size; half *= 2) {
    for (let k = 0; k < half; k++) {
      const [c, s] = [Math.cos((Math.PI * k) / half), sign * Math.sin((Math.PI * k) / half)];
      for (let a = k, b = k + half; a < size; a += 2 * half, b += 2 * half) {
        const [x, y] = [c * re[b] - s * im[b], s * re[b] + c * im[b]];
        re[b] = re[a] - x;
        im[b] = im[a] - y;
        re[a] += x;
        im[a] += y;
      }
    }
  }
}

function spectrum(values) {
  const [re, im] = [values.map((value) => value / values.length), new Float64Array(values.length)];
  fft(re, im, -1);
  return { re, im };
}

const wavenumber = (m, size) => 2 * Math.PI * (2 * m < size ? m : 2 * m > size ? m - size : 0);

function derivative(values) {
  const { re, im } = spectrum(values);
  const slope = im.map((value, m) => -wavenumber(m, im.length) * value);
  const imaginary = re.map((value, m) => wavenumber(m, re.length) * value);
  fft(slope, imaginary, 1);
  return slope;
}

/** Solves −ε²φ″ + e^φ = n by iterating on (β − ε²∂²)φ = n − e^φ + βφ. */
function potentialOf(density, epsilon, guess) {
  if (epsilon === 0) return density.map(Math.log);
  const beta = (Math.max(...density) + Math.min(...density)) / 2;
  for (let [potential, iteration] = [guess, 0]; iteration < 1000; iteration++) {
    const { re, im } = spectrum(potential.map((p, j) => density[j] - Math.exp(p) + beta * p));
    for (let m = 0; m < re.length; m++) {
      const symbol = beta + (epsilon * 2 * Math.PI * Math.min(m, re.length - m)) ** 2;
      re[m] /= symbol;
      im[m] /= symbol;
    }
    fft(re, im, 1);
    if (re.every((value, j) => Math.abs(value - potential[j]) < 1e-13)) return re;
    potential = re;
  }
  throw new Error("The potential did not converge: the wave has broken.");
}

function interpolant(values) {
  const { re, im } = spectrum(values);
  return (x) =>
    re.reduce((sum, value, m) => {
      const phase = wavenumber(m, re.length) * x;
      return sum + value * Math.cos(phase) - im[m] * Math.sin(phase);
    }, 0);
}

/** From a density and a velocity as functions of x, the fields at `endTime` as functions of x. */
export function solveColdFluid({ epsilon, endTime, density, velocity, modes = 64, steps = 100 }) {
  const sample = (profile) => Float64Array.from({ length: modes }, (_, j) => profile(j / modes));
  let potential = new Float64Array(modes);
  const rate = ([n, u]) => {
    potential = potentialOf(n, epsilon, potential);
    return [n.map((value, j) => -value * u[j]), u.map((v, j) => (-v * v) / 2 - potential[j])].map(
      derivative,
    );
  };
  const moved = (state, by, slope) =>
    state.map((field, i) => field.map((value, j) => value + by * slope[i][j]));
  const step = endTime / steps;
  let state = [sample(density), sample(velocity)];
  for (let i = 0; i < steps; i++) {
    const slopes = [rate(state)];
    for (const share of [0.5, 0.5, 1]) slopes.push(rate(moved(state, share * step, slopes.at(-1))));
    state = [1, 2, 2, 1].reduce(
      (sum, weight, k) => moved(sum, (weight * step) / 6, slopes[k]),
      state,
    );
  }
  return {
    density: interpolant(state[0]),
    velocity: interpolant(state[1]),
    potential: interpolant(potentialOf(state[0], epsilon, potential)),
  };
}
