// The shortest kind of law: it returns the force, and romsim finds the derivatives. Two parallel plates attract with
// ε A V² / (2 d²). Against a spring k, they pull in at a third of the gap, when V² = 8 k gap³ / (27 ε A).
//
//   normal: {plugin: ../nlelements/electrostatic-gap.ts, area: 1e-8, gap: 2e-6, voltage: 5}
import type { LawPlugin } from 'romsim';

export default {
  description: 'the attraction of two parallel plates',
  keys: {
    area: { description: 'area of a plate', above: 0 },
    gap: { description: 'distance between the plates at rest', above: 0 },
    voltage: { description: 'voltage across them' },
    permittivity: { description: "of the medium; the default is a vacuum's, in SI", above: 0, default: 8.8541878e-12 },
    coating: {
      description: 'the share of the gap that is insulation, which bounds the pull',
      above: 0,
      below: 0.5,
      default: 0.01,
    },
  },
  create: ({ area, gap, voltage, permittivity, coating }) => ({
    usesVelocity: false,
    // Positive, since it draws the master towards the slave. Add a contact to stop the plates once they pull in.
    force: ({ u }) => (permittivity * area * voltage ** 2) / (2 * Math.max(gap + u, coating * gap) ** 2),
  }),
} satisfies LawPlugin;
