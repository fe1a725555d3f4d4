import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';

/** The cores that this process may use: those of its affinity, within a container's quota and Slurm's allocation. */
export function usableCores(): number {
  const limits = [containerQuota(), Number(process.env.SLURM_CPUS_ON_NODE)].filter((limit) => limit > 0);
  return Math.ceil(Math.min(availableParallelism(), ...limits));
}

/** Node 20 does not look at it. The file holds the time allowed, or "max", and then the period. */
function containerQuota(): number {
  try {
    const [allowed, period] = readFileSync('/sys/fs/cgroup/cpu.max', 'utf8').split(' ').map(Number);
    return allowed / period;
  } catch {
    return NaN;
  }
}
