import { InputError } from '../errors.js';
import type { CsvRow } from '../formats/csv/write.js';
import { LIMITS } from '../limits.js';
import { columnName } from '../simulation/response/histories.js';
import { type Findings, impactWarnings } from './findings.js';

/** One analysis, ready to be written in either form. */
export interface AnalysisData {
  readonly json: unknown;
  readonly header: readonly string[];
  rows(): Iterable<CsvRow>;
  readonly warnings: readonly string[];
}

/** The keys are those of the JSON, and of the command's flags. */
export const ANALYSES = { spectra, shock, ringDown, impacts } satisfies Record<string, (f: Findings) => AnalysisData>;
export type AnalysisName = keyof typeof ANALYSES;

function spectra(findings: Findings): AnalysisData {
  const values = 6 * findings.time.length * findings.spectralOutputs.length;
  if (values > LIMITS.spectrumValues) {
    throw new InputError(
      `The spectra would hold about ${values} values, and the limit is ${LIMITS.spectrumValues}. ` +
        'Name fewer with --outputs, or take a shorter stretch with --start and --end.',
    );
  }
  const columns = { displacement: 'Disp', velocity: 'Vel', acceleration: 'Acc' };
  return againstFrequency(findings, (k) => findings.spectra(k), columns, { window: findings.window });
}

function shock(findings: Findings): AnalysisData {
  const columns = { maximax: 'Maximax', primary: 'Primary', residual: 'Residual' };
  return againstFrequency(findings, (k) => findings.shock(k), columns, { q: findings.quality });
}

/** A row for each frequency, and a column for each part of each output's result. */
function againstFrequency<Part extends string>(
  findings: Findings,
  analyse: (output: number) => Readonly<Record<NoInfer<Part> | 'frequency', Float64Array>>,
  columnNames: Record<Part, string>,
  settings: object,
): AnalysisData {
  const results = findings.spectralOutputs.map((k) => ({ ...identity(findings, k), ...analyse(k) }));
  const frequency = results[0]?.frequency ?? [];
  const columns = (Object.keys(columnNames) as Part[]).flatMap((part) =>
    results.map((result) => ({ name: columnName(columnNames[part], result), values: result[part] })),
  );
  return {
    json: { ...settings, frequency, outputs: results.map((result) => ({ ...result, frequency: undefined })) },
    header: ['frequency', ...columns.map(({ name }) => name)],
    *rows() {
      for (let i = 0; i < frequency.length; i++) yield [frequency[i], ...columns.map(({ values }) => values[i])];
    },
    warnings: findings.samplingWarnings(),
  };
}

function ringDown(findings: Findings): AnalysisData {
  const results = findings.outputs.map((k) => ({ ...identity(findings, k), ...findings.ringDown(k) }));
  const remarks = results.flatMap((result) => {
    if ('reason' in result) return `${result.output} has no ring-down: ${result.reason}.`;
    return result.caution ? `${result.output}: ${result.caution}.` : [];
  });
  return {
    json: results,
    header: ['output', 'body', 'node', 'direction', 'time', 'amplitude', 'frequency', 'damping'],
    *rows() {
      for (const curve of results.filter((result) => 'amplitude' in result)) {
        const { output, body, node, direction, amplitude, frequency, damping } = curve;
        for (const [k, t] of curve.time.entries()) {
          yield [output, body, node, direction, t, amplitude[k], frequency[k], damping[k]];
        }
      }
    },
    warnings: findings.whyNotFree ? [`This is no ring-down: ${findings.whyNotFree}.`] : remarks,
  };
}

function impacts(findings: Findings): AnalysisData {
  const found = findings.impacts();
  const keys = ['element', 'time', 'duration', 'peakForce', 'impulse', 'samples', 'resolved', 'complete'] as const;
  const cell = (value: string | number | boolean): string | number =>
    typeof value === 'boolean' ? Number(value) : value;
  return {
    json: found,
    header: keys,
    rows: () => found.map((impact) => keys.map((key) => cell(impact[key]))),
    warnings: impactWarnings(found),
  };
}

function identity(
  { response }: Findings,
  k: number,
): { output: string; body: number; node: number; direction: number } {
  const { label, body, node, direction } = response.outputs[k];
  return { output: label, body, node, direction };
}
