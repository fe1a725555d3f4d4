export type { Law, Memory, Point } from './elements/law.js';
export type * from './elements/plugins/types.js';
export { AnalysisError, InputError, KeyError } from './errors.js';
export { type LoadOptions, loadSystem } from './system/load.js';
export { bodySchema, systemSchema } from './system/schema.js';
export { setUpSystem } from './system/setup.js';
export type { System } from './system/system.js';
