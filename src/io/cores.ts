import { readFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, 'utf8')
  } catch {
    return ''
  }
}

/** Node 20 heeds the affinity mask, but neither a container's CPU quota nor a Slurm job's share. */
export function usableCores(): number {
  const version1 = (): string =>
    `${readOrEmpty('/sys/fs/cgroup/cpu/cpu.cfs_quota_us')} ${readOrEmpty('/sys/fs/cgroup/cpu/cpu.cfs_period_us')}`
  const [quota, period] = (readOrEmpty('/sys/fs/cgroup/cpu.max') || version1()).trim().split(/\s+/).map(Number)
  const limits = [availableParallelism(), Math.ceil(quota / period), Number(process.env.SLURM_CPUS_PER_TASK)]
  return Math.min(...limits.filter((limit) => limit >= 1))
}
