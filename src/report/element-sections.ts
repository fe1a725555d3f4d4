import { largestMagnitude } from '../linalg/matrix.js';
import { highest } from '../lists.js';
import { historyOf } from '../simulation/response/histories.js';
import type { Response } from '../simulation/response/response.js';
import { counted } from '../wording.js';
import type { Block, Section } from './content.js';
import type { ElementImpact } from './findings.js';
import { TIME_AXIS } from './output-sections.js';
import { samplesAllowed, thinned } from './thin.js';

const ELEMENT_VALUES = 6_000_000;
const IMPACT_ROWS = 20_000;

/** Each recorded element's loop and history of force. */
export function hysteresisSection(response: Response): Section {
  const { time, elements } = response;
  // A loop's x is in double precision, so an element takes the room of three series.
  const most = samplesAllowed(time.length, 3 * elements.length, ELEMENT_VALUES);
  const traces = elements.map(({ label: name }, k) => {
    const [u, force] = [historyOf(response.elementDisplacement, k), historyOf(response.elementForce, k)];
    return {
      loop: thinned({ name, x: u, y: force, time }, most),
      history: thinned({ name, x: time, y: force }, most),
      row: [name, largestMagnitude(u), largestMagnitude(force)],
      // Linear springs make dull loops, so they are shown last.
      interest: largestMagnitude(u) * largestMagnitude(force) * (elements[k].type === 'spring' ? 1e-30 : 1),
    };
  });
  const shown = highest([...elements.keys()], 1, (k) => traces[k].interest).map((k) => elements[k].label);
  const y = { label: 'Force on the master' };
  const charts = [
    { x: { label: 'Relative displacement' }, y, series: traces.map(({ loop }) => loop) },
    { x: TIME_AXIS, y, series: traces.map(({ history }) => history) },
  ];
  const text =
    "In each interface's frame. Zoom into the history to see that stretch of the loop alone. " +
    'Straight lines join the samples, so a loop has its true shape only with some 20 a cycle.' +
    (most < time.length ? ` Each is cut to ${most} of its ${time.length} samples, with its peaks kept.` : '');
  return {
    title: 'Hysteresis',
    blocks: [
      { kind: 'note', text },
      { kind: 'charts', layout: 'grid', charts, shown },
      {
        kind: 'table',
        columns: ['Element', 'Largest displacement', 'Largest force'],
        rows: traces.map(({ row }) => row),
      },
    ],
  };
}

export function impactSection(impacts: readonly ElementImpact[], warnings: readonly string[]): Section {
  const title = 'Impacts';
  if (impacts.length === 0) {
    const text = 'No recorded contact is closed at any sample. An impact shorter than output_res can fall between two.';
    return { title, blocks: [{ kind: 'note', text }] };
  }
  const rows = highest([...impacts.keys()], IMPACT_ROWS, (k) => impacts[k].peakForce).map((k) => {
    const { element, time, duration, peakForce, impulse, samples, resolved, complete } = impacts[k];
    const doubt = resolved ? '' : 'too few samples';
    const remark = complete ? doubt : 'cut by an end of the record';
    return [element, time, duration, peakForce, impulse, samples, remark];
  });
  const hardest =
    rows.length < impacts.length ? ` The ${rows.length} hardest are listed; --impacts writes them all.` : '';
  const blocks: Block[] = [
    { kind: 'note', text: `${counted(impacts.length, 'spell')} of contact.${hardest}` },
    ...warnings.map((text): Block => ({ kind: 'warning', text })),
    { kind: 'table', columns: ['Element', 'Time', 'Duration', 'Peak force', 'Impulse', 'Samples', 'Remark'], rows },
  ];
  return { title, blocks };
}
