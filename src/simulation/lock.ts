import { readFileSync, readlinkSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { writeFailure } from '../formats/atomic-write.js';

/** A holder touches its lock this often, in milliseconds, so that other hosts can tell that it lives. */
const HEARTBEAT = 1000;
/** A lock from another host that stays untouched for this long was left by a run that died. */
const SILENCE = 20_000;
/** A lock is made and then filled in. One that stays empty for this long was left by a run that died in between. */
const FILLING = 500;

export interface Holder {
  readonly host: string;
  readonly pid: number;
  /** Process ids mean the same only within one boot and one container. */
  readonly namespace: string;
  /** Tells the process from a later one with its id. */
  readonly birth: string;
}

export interface LockOptions {
  readonly signal?: AbortSignal;
  /** Called before waiting to see whether a holder on another host still lives. */
  readonly onWait?: (holder: Holder, seconds: number) => void;
  /** How long such a holder may be silent, in milliseconds. */
  readonly silence?: number;
}

/** A file that only one run can hold, on one host or on several that share a file system. */
export class Lock {
  private readonly heartbeat: NodeJS.Timeout;

  private constructor(
    private readonly path: string,
    private readonly text: string,
  ) {
    this.heartbeat = setInterval(() => attempt(() => utimesSync(path, new Date(), new Date())), HEARTBEAT).unref();
  }

  /** Takes the lock, or returns who has it. */
  static async acquire(path: string, options: LockOptions = {}): Promise<Lock | Holder> {
    const self = thisProcess();
    // The random part tells apart the threads of one process.
    const text = `${JSON.stringify({ ...self, token: Math.random() })}\n`;
    while (!create(path, text)) {
      const found = readLock(path);
      const holder = parseHolder(found);
      if (holder && (await lives(holder, self, path, options))) return holder;
      if (!holder && found !== undefined) await pause(FILLING);
      if (readLock(path) === found) remove(path);
    }
    return new Lock(path, text);
  }

  /** False once another run has taken this one for dead, as it may after a long suspension. */
  get held(): boolean {
    return readLock(this.path) === this.text;
  }

  release(): void {
    clearInterval(this.heartbeat);
    if (this.held) attempt(() => rmSync(this.path));
  }
}

function create(path: string, text: string): boolean {
  try {
    writeFileSync(path, text, { flag: 'wx' });
    return true;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === 'EEXIST') return false;
    if (syscall === 'write') attempt(() => rmSync(path));
    throw error;
  }
}

function remove(path: string): void {
  try {
    rmSync(path, { force: true, recursive: true });
  } catch (error) {
    throw writeFailure(path, error);
  }
}

async function lives(holder: Holder, self: Holder, path: string, options: LockOptions): Promise<boolean> {
  if (holder.host === self.host && holder.namespace === self.namespace) return isRunning(holder);
  // Clocks differ between hosts, so a recent lock is watched for a touch rather than judged by its age.
  const { signal, onWait, silence = SILENCE } = options;
  const touched = lastTouch(path);
  if (touched === undefined || Date.now() - touched > 30 * silence) return false;
  onWait?.(holder, silence / 1000);
  for (let waited = 0; waited < silence; waited += HEARTBEAT / 10) {
    await pause(HEARTBEAT / 10);
    const latest = lastTouch(path);
    if (latest === undefined) return false;
    if (latest !== touched || signal?.aborted) return true;
  }
  return false;
}

function isRunning({ pid, birth }: Holder): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    // EPERM: it is there, and is another user's.
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
  return birthOf(pid) === birth;
}

function thisProcess(): Holder {
  const boot = attempt(() => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim()) ?? '';
  const container = attempt(() => readlinkSync('/proc/self/ns/pid')) ?? '';
  return { host: hostname(), pid: process.pid, namespace: boot + container, birth: birthOf(process.pid) };
}

/** The start time in Linux's /proc/PID/stat; empty on other systems, and for a process that is dead but not reaped. */
function birthOf(pid: number): string {
  const status = attempt(() => readFileSync(`/proc/${pid}/stat`, 'utf8')) ?? '';
  const fields = status.slice(status.lastIndexOf(')') + 2).split(' ');
  return fields[0] === 'Z' ? '' : (fields[19] ?? '');
}

function parseHolder(text: string | undefined): Holder | undefined {
  const holder = attempt(() => JSON.parse(text ?? '') as Holder | null);
  return holder && Number.isInteger(holder.pid) && holder.pid > 0 ? holder : undefined;
}

function readLock(path: string): string | undefined {
  return attempt(() => readFileSync(path, 'utf8'));
}

function lastTouch(path: string): number | undefined {
  // Opening the file makes an NFS client ask the server, where `stat` alone may answer from its cache.
  return readLock(path) === undefined ? undefined : attempt(() => statSync(path).mtimeMs);
}

function pause(milliseconds: number): Promise<void> {
  return new Promise((done) => setTimeout(done, milliseconds));
}

/** For what may well be absent or gone. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
