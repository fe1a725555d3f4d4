// A signal: the decaying sinusoid from which shock tests are often built. It serves as a load or as a boundary's motion.
//
//   loads:
//     - {at: beam/tip, dir: z, plugin: ../nlelements/decaying-sine.ts, amplitude: 50, frequency: 400, decay: 0.05}
import type { SignalPlugin } from 'romsim';

export default {
  description: 'a sinusoid that decays',
  keys: {
    amplitude: { description: 'the envelope at the start' },
    frequency: { description: 'cycles per unit time', above: 0 },
    decay: { description: 'decay rate, as a damping ratio', min: 0 },
    start: { description: 'the time before which it is zero', default: 0 },
  },
  create: ({ amplitude, frequency, decay, start }) => ({
    start,
    timeScale: 1 / frequency,
    value(t) {
      const angle = 2 * Math.PI * frequency * (t - start);
      return amplitude * Math.exp(-decay * angle) * Math.sin(angle);
    },
  }),
} satisfies SignalPlugin;
