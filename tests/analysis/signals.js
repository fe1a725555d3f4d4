/** `count` samples of a function of time, as an even history. */
export function sampled(count, step, value) {
  return { start: 0, step, values: Float64Array.from({ length: count }, (_, i) => value(i * step)) };
}

/** One linear mode's free decay. */
export function decaying(amplitude, frequency, ratio, phase = 0) {
  const omega = 2 * Math.PI * frequency;
  return (t) => amplitude * Math.exp(-ratio * omega * t) * Math.cos(omega * Math.sqrt(1 - ratio ** 2) * t + phase);
}

/** A unit mass on an Iwan joint and a spring: Segalman's closed forms, for amplitudes below macroslip. */
export function iwanOscillator({ Fs, Kt, chi, beta, spring = 0 }) {
  const c = beta + (chi + 1) / (chi + 2);
  const phi = (Fs * (1 + beta)) / (Kt * c);
  const R = (Fs * (chi + 1)) / (c * phi ** (chi + 2));
  const backbone = (u) => Kt * u - (Math.sign(u) * R * Math.abs(u) ** (chi + 2)) / ((chi + 1) * (chi + 2));
  const stiffness = (A) => spring + backbone(A) / A;
  return {
    phi,
    frequency: (A) => Math.sqrt(stiffness(A)) / (2 * Math.PI),
    damping: (A) => (4 * R * A ** (chi + 3)) / ((chi + 2) * (chi + 3)) / (2 * Math.PI * stiffness(A) * A * A),

    /** Released from rest on the backbone. Each swing is smaller than the last, so it is one Masing branch. */
    release(amplitude, cycles, samplesPerCycle, substeps = 20) {
      const step = (2 * Math.PI) / Math.sqrt(Kt + spring) / samplesPerCycle;
      const h = step / substeps;
      let [u, v, turn, turnForce] = [amplitude, 0, amplitude, backbone(amplitude)];
      const joint = () => turnForce + 2 * backbone((u - turn) / 2);
      return sampled(cycles * samplesPerCycle, step, () => {
        const sample = u;
        for (let k = 0; k < substeps; k++) {
          const before = v;
          v -= h * (joint() + spring * u) * (before === 0 ? 0.5 : 1);
          if (v * before < 0) [turnForce, turn] = [joint(), u];
          u += h * v;
        }
        return sample;
      });
    },
  };
}

/** A ring-down curve's largest relative errors, against functions of amplitude. */
export function worstErrors(curve, exact) {
  if (curve.reason) throw new Error(`No curve: ${curve.reason}`);
  const worst = (key) => Math.max(...curve.amplitude.map((A, k) => Math.abs(curve[key][k] / exact[key](A) - 1)));
  return { frequency: worst('frequency'), damping: worst('damping') };
}
