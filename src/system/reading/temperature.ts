import type { Body, ViscoelasticPart } from '../../body/body.js';
import type { YamlNode } from '../../formats/yaml.js';
import { brief } from '../../wording.js';
import type { Relaxation } from '../system.js';
import { type Reading, warnAt } from './context.js';

/** A body's viscoelastic parts at its temperature, or without one, each at its own reference temperature. */
export async function readRelaxations(
  { viscoelastic: parts = [] }: Body,
  node: YamlNode | undefined,
  reading: Reading,
): Promise<Relaxation[]> {
  if (!node) return parts.map(({ K, prony }) => ({ K, prony }));
  const temperature = await reading.scope.number(node);
  if (!parts.some(({ shift }) => shift)) {
    warnAt(reading, node, 'temperature has no effect, since the body has no viscoelastic part with a "shift".');
  }
  return parts.map(({ K, prony, shift }) => {
    const exponent = shift ? shiftExponent(shift, temperature, node, reading) : 0;
    const shifted = prony.map(({ weight, time }) => ({ weight, time: time * 10 ** exponent }));
    if (!shifted.every(({ time }) => time > 0 && Number.isFinite(time))) {
      node.refuse(
        `this temperature multiplies the relaxation times by 10^${brief(exponent, 3)}. Check that it is in the unit of the shift's reference.`,
      );
    }
    return { K, prony: shifted };
  });
}

/** log₁₀ a_T, by the viscoelastic report's Eq. 6 (WLF) from the reference temperature up, and Eq. 7 below it. */
function shiftExponent(
  { reference, C1, C2, A1, A2 }: NonNullable<ViscoelasticPart['shift']>,
  temperature: number,
  node: YamlNode,
  reading: Reading,
): number {
  const rise = temperature - reference;
  if (rise === 0) return 0;
  if (rise < 0 && A1 !== undefined && A2 !== undefined) return A1 * (1 - Math.exp(A2 * rise));
  const side = `${rise < 0 ? 'below' : 'above'} its reference, ${brief(reference)}`;
  if (C1 === undefined || C2 === undefined || C2 + rise <= 0) {
    return node.refuse(
      `the body's shift does not reach this far ${side}. Give it ${rise < 0 ? 'A1 and A2' : 'C1 and C2'}.`,
    );
  }
  if (rise < 0) warnAt(reading, node, `the body's shift has no A1 and A2, so the WLF equation is extended ${side}.`);
  return (-C1 * rise) / (C2 + rise);
}
