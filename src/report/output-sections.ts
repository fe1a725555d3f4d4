import type { RingDown } from '../analysis/ring-down.js';
import { groupBy, highest } from '../lists.js';
import { historyOf, MOTIONS } from '../simulation/response/histories.js';
import type { ResponseSummary } from '../simulation/response/summary.js';
import { brief, listed } from '../wording.js';
import type { Axis, Block, Chart, Note, Section } from './content.js';
import type { Findings } from './findings.js';
import { samplesAllowed, thinned, thinnedSpectrum } from './thin.js';

export const TIME_AXIS: Axis = { label: 'Time (s)' };

/** What keeps a page small enough to open and quick enough to make. The data files have no such limits. */
const HISTORY_VALUES = 10_000_000;
const ANALYSED_SAMPLES = 2_000_000;
const RING_DOWNS = 24;
const SHOWN_AT_FIRST = 4;

const capitalised = (word: string): string => word[0].toUpperCase() + word.slice(1);

/** Histories, ring-down, spectra and shock spectra. */
export function outputSections(findings: Findings, summary: ResponseSummary): Section[] {
  const { outputs, response, spectralOutputs } = findings;
  if (outputs.length === 0) return [];
  // Rotations and modal coordinates have other units, so they come after every translation.
  const isTranslation = (k: number): boolean => [1, 2, 3].includes(response.outputs[k].direction);
  const liveliness = (k: number): number => Math.abs(summary.peaks.velocity[k].value) * (isTranslation(k) ? 1 : 1e-30);
  const shown = highest(outputs, SHOWN_AT_FIRST, liveliness).map((k) => findings.label(k));
  const mostAnalysed = Math.max(SHOWN_AT_FIRST, Math.floor(ANALYSED_SAMPLES / findings.time.length));
  const analysed = highest(spectralOutputs, mostAnalysed, liveliness);
  return [
    historySection(findings, summary, shown),
    ringDownSection(findings, highest(outputs, Math.min(mostAnalysed, RING_DOWNS), liveliness)),
    ...(analysed.length > 0 ? [spectrumSection(findings, analysed), shockSection(findings, analysed)] : []),
  ];
}

function historySection(findings: Findings, { peaks }: ResponseSummary, shown: readonly string[]): Section {
  const { response, outputs } = findings;
  const { time } = response;
  const most = samplesAllowed(time.length, MOTIONS.length * outputs.length, HISTORY_VALUES);
  const charts = MOTIONS.map((motion) => ({
    x: TIME_AXIS,
    y: { label: capitalised(motion) },
    drifts: motion === 'displacement',
    series: outputs.map((k) => thinned({ name: findings.label(k), x: time, y: historyOf(response[motion], k) }, most)),
  }));
  const columns = ['Output', ...MOTIONS.flatMap((motion) => [`Peak ${motion}`, 'at time'])];
  const rows = outputs.map((k) => [
    findings.label(k),
    ...MOTIONS.flatMap((motion) => [peaks[motion][k].value, peaks[motion][k].time]),
  ]);
  const thinning = ` Each is cut to ${most} of its ${time.length} samples, with its peaks kept; name a few with --outputs to have them whole.`;
  return {
    title: 'Histories',
    blocks: [
      { kind: 'note', text: `Absolute motion, in the system's own units.${most < time.length ? thinning : ''}` },
      ...findings.samplingWarnings().map((text): Note => ({ kind: 'warning', text })),
      { kind: 'charts', charts, choice: 'outputs', shown },
      { kind: 'table', columns, rows },
    ],
  };
}

function ringDownSection(findings: Findings, outputs: readonly number[]): Section {
  const title = 'Ring-down';
  if (findings.whyNotFree) {
    return { title, blocks: [{ kind: 'note', text: `This is no ring-down: ${findings.whyNotFree}.` }] };
  }
  const results = outputs.map((k) => ({ name: findings.label(k), ...findings.ringDown(k) }));
  const curves = results.filter((result) => 'amplitude' in result);
  const refusals = results.filter((result) => 'reason' in result);
  const refused = [...groupBy(refusals, ({ reason }) => reason)].map(([reason, group]) => {
    const names = group.map(({ name }) => name);
    return [listed(names, 4), `${capitalised(reason)}.`];
  });
  const text =
    curves.length > 0
      ? `One mode of each output, in the free vibration after t = ${brief(findings.freeFrom)}. Time runs from right to left.`
      : `No output rings down after t = ${brief(findings.freeFrom)}.`;
  const blocks: Block[] = [scopeNote(text, findings, outputs)];
  for (const { name, caution } of curves) if (caution) blocks.push({ kind: 'warning', text: `${name}: ${caution}.` });
  if (curves.length > 0) blocks.push(ringDownCharts(curves));
  if (refused.length > 0) blocks.push({ kind: 'table', columns: ['Output', 'Why it has no curve'], rows: refused });
  return { title, blocks };
}

function ringDownCharts(curves: readonly (RingDown & { name: string })[]): Block {
  const chart = (y: Axis, values: (curve: RingDown) => Float64Array): Chart => ({
    x: { label: 'Displacement amplitude', log: true },
    y,
    series: curves.map((curve) => ({ name: curve.name, x: curve.amplitude, y: values(curve), style: 'line-points' })),
  });
  // Curves of different modes would flatten each other, so only those of the lowest are shown at first.
  const lowest = Math.min(...curves.map(({ frequency }) => frequency[frequency.length - 1]));
  const ofLowest = curves.filter(({ frequency }) => frequency[frequency.length - 1] < 1.05 * lowest);
  return {
    kind: 'charts',
    layout: 'grid',
    shown: ofLowest.slice(0, SHOWN_AT_FIRST).map(({ name }) => name),
    charts: [
      chart({ label: 'Natural frequency (Hz)', leastSpan: 0.002 }, ({ frequency }) => frequency),
      chart({ label: 'Damping ratio (%)', leastSpan: 0.3 }, ({ damping }) => damping.map((ratio) => 100 * ratio)),
    ],
  };
}

function spectrumSection(findings: Findings, outputs: readonly number[]): Section {
  const series = outputs.map((k) => {
    const spectra = findings.spectra(k);
    return MOTIONS.map((motion) =>
      thinnedSpectrum({ name: findings.label(k), x: spectra.frequency, y: spectra[motion] }),
    );
  });
  const charts = MOTIONS.map((motion, m) => ({
    title: capitalised(motion),
    x: { label: 'Frequency (Hz)', log: true, from: 2 / (findings.time[findings.time.length - 1] - findings.time[0]) },
    y: { label: `${capitalised(motion)} amplitude`, log: true },
    series: series.map((ofOutput) => ofOutput[m]),
  }));
  const text = `${stretch(findings)}, less mean and drift (window: ${findings.window}). A steady sine reads its own amplitude.`;
  return {
    title: 'Spectra',
    blocks: [scopeNote(text, findings, outputs), { kind: 'charts', layout: 'tabs', choice: 'outputs', charts }],
  };
}

function shockSection(findings: Findings, outputs: readonly number[]): Section {
  const spectra = outputs.map((k) => ({ name: findings.label(k), ...findings.shock(k) }));
  const charts = (['maximax', 'primary', 'residual'] as const).map((part) => ({
    title: capitalised(part),
    x: { label: 'Natural frequency (Hz)', log: true },
    y: { label: 'Peak absolute acceleration', log: true },
    series: spectra.map((spectrum) => ({ name: spectrum.name, x: spectra[0].frequency, y: spectrum[part] })),
  }));
  const text = `${stretch(findings)}, with Q = ${brief(findings.quality)}, up to a tenth of the sampling rate.`;
  return {
    title: 'Shock spectra',
    blocks: [scopeNote(text, findings, outputs), { kind: 'charts', layout: 'tabs', choice: 'outputs', charts }],
  };
}

function stretch({ time }: Findings): string {
  return `From t = ${brief(time[0])} to ${brief(time[time.length - 1])}`;
}

function scopeNote(text: string, findings: Findings, analysed: readonly number[]): Note {
  const { length } = findings.outputs;
  const scope = ` Only the ${analysed.length} of ${length} outputs that move most are analysed here; name others with --outputs.`;
  return { kind: 'note', text: analysed.length < length ? text + scope : text };
}
