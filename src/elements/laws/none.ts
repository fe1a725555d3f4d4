import type { LawDefinition } from '../definition.js';

export const none: LawDefinition = {
  name: 'none',
  description: 'no force: switches an element off',
  number: 0,
  params: [],
  keys: {},
  create: () => ({ linear: { k: 0, c: 0 }, masing: true, force() {} }),
  createPlanar: () => ({ planar: true, masing: true, force() {} }),
};
