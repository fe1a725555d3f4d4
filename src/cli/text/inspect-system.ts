import type { Assembly } from '../../analysis/coupling.js';
import { type Contact, type Excitation, inspectSystem, type SystemInspection } from '../../analysis/inspect-system.js';
import { type LoadOptions, loadSystem } from '../../system/load.js';
import { brief, counted, listed } from '../../wording.js';
import { printResult } from '../print.js';
import { section, systemText, tableLines } from './system-text.js';

/** The system part of `inspect`. */
export async function printSystemInspection(
  path: string,
  json: boolean | undefined,
  set?: LoadOptions['set'],
): Promise<void> {
  const whileLoading: string[] = [];
  const found = inspectSystem(await loadSystem(path, { set, warn: (message) => whileLoading.push(message) }));
  const inspection = { ...found, warnings: [...whileLoading, ...found.warnings] };
  printResult(json, inspection, () => inspectionText(inspection));
}

function inspectionText(system: SystemInspection): string {
  const { couplings, assemblies, contacts, excitations, warnings, initial } = system;
  const when = initial.from ? 'in the nominal position' : initial.preload ? 'before the preload' : 'at the start';
  return [
    ...systemText(system),
    ...section(
      'What is coupled to what',
      tableLines(couplings.map(({ between, by }) => [between.join(' and '), listed(by, 4)])),
    ),
    ...section('What holds the bodies, with contacts closed', tableLines(assemblies.map(assemblyRow))),
    ...section(`Contacts ${when}`, tableLines(contacts.map(contactRow))),
    ...section('Highest frequencies', tableLines(excitations.map(excitationRow))),
    warnings.length > 0 ? warnings.map((warning) => `Check: ${warning}`).join('\n') : 'The system is sound.',
  ].join('\n\n');
}

function assemblyRow({ bodies, grounded, freeMotions }: Assembly): string[] {
  const holder = grounded ? 'held to ground' : bodies.length > 1 ? 'joined, and free of ground' : 'held by nothing';
  return [listed(bodies), holder + (freeMotions > 0 ? `, with ${counted(freeMotions, 'rigid motion')}` : '')];
}

function contactRow({ label, open, touching, overlapping, smallestGap, largestGap }: Contact): string[] {
  const counts = Object.entries({ open, touching, overlapping }).flatMap(([state, count]) =>
    count > 0 ? `${count} ${state}` : [],
  );
  return [label, counts.join(', '), `gap ${[...new Set([brief(smallestGap), brief(largestGap)])].join(' to ')}`];
}

function excitationRow({ label, body, frequency, highestKeptFrequency: kept }: Excitation): string[] {
  return [
    label,
    frequency > 0 ? `${brief(frequency, 4)} Hz` : 'no period',
    kept ? `${body} keeps modes up to ${brief(kept, 4)} Hz` : '',
  ];
}
