const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Turns Ctrl-C and a scheduler's SIGTERM into an AbortSignal, so that work can save itself before it ends. */
export class StopSignals {
  private readonly controller = new AbortController();
  private listening = false;
  private readonly abort = (): void => this.controller.abort();

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** Until this is called a signal ends the process at once, which suits long set-up that has nothing to save. */
  listen(): void {
    if (this.listening) return;
    this.listening = true;
    for (const name of SIGNALS) process.on(name, this.abort);
  }

  release(): void {
    this.listening = false;
    for (const name of SIGNALS) process.off(name, this.abort);
  }
}
