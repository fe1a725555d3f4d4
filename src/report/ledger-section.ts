import { highest } from '../lists.js';
import { historyOf } from '../simulation/response/histories.js';
import type { Response } from '../simulation/response/response.js';
import type { Ledger } from '../simulation/response/summary.js';
import { brief } from '../wording.js';
import type { Block, Section, Series } from './content.js';
import { TIME_AXIS } from './output-sections.js';
import { samplesAllowed, thinned } from './thin.js';

const LEDGER_VALUES = 600_000;

/** Where the energy came from and went, with each interface's share. */
export function ledgerSection(response: Response, ledger: Ledger): Section {
  const { time, kinetic, strain, workExternal, workDamping, workInterface, interfaces } = response;
  const most = samplesAllowed(time.length, 6 + interfaces.length, LEDGER_VALUES);
  const series = (name: string, y: Float64Array): Series => thinned({ name, x: time, y }, most);
  const balance = time.map((_, i) => kinetic[i] + strain[i] + workDamping[i] + workInterface[i] - workExternal[i]);
  const terms = [
    series('Kinetic', kinetic),
    series('Strain', strain),
    series('External work', workExternal),
    series('Taken by damping', workDamping),
    series('Taken by interfaces', workInterface),
    series(
      'Residual',
      balance.map((value) => value - balance[0]),
    ),
  ];
  const changes = {
    'External work': ledger.external,
    'Change in kinetic': ledger.kinetic,
    'Change in strain': ledger.strain,
    'Taken by damping': ledger.damping,
    'Taken by interfaces': ledger.interface,
  };
  const text =
    'External work should equal the change in kinetic and strain energy, plus what damping and the interfaces took. ' +
    'Each term is computed on its own, so the residual measures the error. What an interface takes includes what it stores.';
  const blocks: Block[] = [
    { kind: 'note', text },
    { kind: 'facts', facts: Object.entries(changes).map(([name, value]) => [name, brief(value, 5)]) },
    { kind: 'charts', charts: [{ x: TIME_AXIS, y: { label: 'Energy' }, series: terms }] },
  ];
  if (interfaces.length > 1) {
    const shares = interfaces.map((label, k) => series(label, historyOf(response.workByInterface, k)));
    const shown = highest([...interfaces.keys()], 8, (k) => ledger.byInterface[k]).map((k) => interfaces[k]);
    blocks.push({ kind: 'charts', shown, charts: [{ x: TIME_AXIS, y: { label: 'Energy taken' }, series: shares }] });
  }
  if (interfaces.length > 0) {
    const share = (taken: number): number | string =>
      ledger.interface > 0 ? Number(brief((100 * taken) / ledger.interface, 4)) : '';
    const rows = interfaces.map((label, k) => [label, ledger.byInterface[k], share(ledger.byInterface[k])]);
    blocks.push({ kind: 'table', columns: ['Interface', 'Energy taken', 'Share (%)'], rows });
  }
  return { title: 'Energy', blocks };
}
