// An output function: the largest force in each element, looked for at every step and not only at the samples.
//
//   output_function: ../nlelements/peak-forces.ts
import type { Step } from 'romsim';

interface Data {
  steps: number;
  peaks: { element: string; force: number; time: number }[];
}

export default function recordPeaks({ t, elements }: Step, UD: Partial<Data>): void {
  UD.steps = (UD.steps ?? 0) + 1;
  UD.peaks ??= elements.map(({ label }) => ({ element: label, force: 0, time: t }));
  for (const [index, peak] of UD.peaks.entries()) {
    const { force } = elements[index];
    if (Math.abs(force) > Math.abs(peak.force)) Object.assign(peak, { force, time: t });
  }
}
