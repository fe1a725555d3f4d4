import { InputError, type Warn } from '../errors.js';
import { initialCheckpoint } from '../simulation/start.js';
import { restingPose } from '../statics/preload.js';
import type { Pose } from '../statics/tangent.js';
import { isViscoelastic } from '../system/lookup.js';
import type { System } from '../system/system.js';
import { listed } from '../wording.js';

/** The state about which a system is linearised: its initial one, wherever that comes from. */
export async function operatingPoint(system: System): Promise<Pose> {
  const { from, preload } = system.initial;
  if (preload) return restingPose(system);
  if (from === undefined) return initialCheckpoint(system);
  const { readResponse } = await import('../simulation/response/read.js');
  const { fingerprintSystem } = await import('../simulation/continuation/fingerprint.js');
  const { carryOver, findChanges } = await import('../simulation/continuation/changes.js');
  const [response, fingerprint] = [await readResponse(from), fingerprintSystem(system)];
  const changes = findChanges(system, fingerprint, response);
  if (changes.obstacles.length > 0) {
    throw new InputError(`${from}: its state does not fit ${system.path}: ${changes.obstacles[0]}.`);
  }
  return carryOver(fingerprint, response, changes);
}

/** A static analysis meets a viscoelastic part fully relaxed, which a vibration does not. */
export function warnOfRelaxation({ bodies, elements }: System, warn: Warn): void {
  const parts = bodies.filter(isViscoelastic).map(({ name }) => `body "${name}"`);
  if (elements.some(({ type }) => type === 'prony')) parts.push('the prony elements');
  if (parts.length === 0) return;
  warn(
    `only the long-term stiffness of ${listed(parts)} is counted. Relaxation raises the frequencies and adds damping: ` +
      'to see by how much, run a ring-down and use "romsim report".',
  );
}
