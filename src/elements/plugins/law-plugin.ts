import { KeyError, type Warn } from '../../errors.js';
import type { KeyValues } from '../../keys.js';
import type { LawDefinition } from '../definition.js';
import { GuardedLaw } from './guarded-law.js';
import { checkFields, type Fields, loadPlugin } from './shape.js';
import type { LawPlugin } from './types.js';

const EXAMPLE = 'export default { keys: { k: {} }, create: ({ k }) => ({ force: (point) => k * point.u }) }';

const LAW_FIELDS: Fields = {
  force: 'function',
  commit: 'function',
  stepRatio: 'function',
  linearisedStiffness: 'function',
  linear: 'object',
  stuckStiffness: 'number',
  touchesAt: 'number',
  usesVelocity: 'boolean',
  usesNormalForce: 'boolean',
  friction: 'boolean',
  masing: 'boolean',
};

/** A plug-in's law, which `createLaw` takes like a built-in one. */
export async function loadLawPlugin(path: string): Promise<LawDefinition> {
  const { plugin, source, about } = await loadPlugin<LawPlugin<KeyValues>>(path, EXAMPLE);
  const build = (method: 'create' | 'createPlanar', values: KeyValues, warn: Warn): GuardedLaw => {
    if (!plugin[method]) throw new KeyError('plugin', `${about.name} needs a "createPlanar" to take the plane slot.`);
    const law = source.duringSetUp(`failed in ${method}`, () => plugin[method]?.({ ...values }, warn));
    checkFields(source, `what "${method}" returns`, law, LAW_FIELDS, ['force']);
    if (law?.linear) checkFields(source, '"linear"', law.linear, { k: 'number', c: 'number' }, ['k', 'c']);
    return new GuardedLaw(law as NonNullable<typeof law>, source, method === 'createPlanar');
  };
  return {
    ...about,
    create: (values, warn) => build('create', values, warn),
    createPlanar: (values, warn) => build('createPlanar', values, warn),
  };
}
