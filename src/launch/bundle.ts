// The three faces of the one bundle. Each module in it runs only when it is first imported.

export const program = (): Promise<typeof import('../cli/program.js')> => import('../cli/program.js');
export const library = (): Promise<typeof import('../index.js')> => import('../index.js');
export const sweepWorker = (): Promise<typeof import('../sweep/worker.js')> => import('../sweep/worker.js');
