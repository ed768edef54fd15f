# Needs snakemake-executor-plugin-cluster-generic, and works without Slurm's accounting.
executor: cluster-generic
cluster-generic-submit-cmd: >-
  sbatch --parsable --job-name={rule} --cpus-per-task={threads} --mem={resources.mem_mb}
  --time={resources.runtime} --output=.snakemake/slurm-%j.log
# scontrol knows a job for some minutes after its end, and sacct for longer. One that neither knows has failed.
cluster-generic-status-cmd: >-
  sh -c 'job=$(echo "$0" | cut -d";" -f1);
  state=$(scontrol --oneliner show job "$job" 2>&1 | grep -o "JobState=[A-Z_]*\|Invalid job id" | cut -d= -f2);
  [ "$state" = "Invalid job id" ] && state=$(sacct -nXP -o State -j "$job" 2>/dev/null | grep . || echo UNKNOWN);
  case "$state" in COMPLETED*) echo success;;
  ""|PENDING|CONFIGURING|RUNNING|COMPLETING|SUSPENDED|REQUEUE*|RESIZING|STAGE_OUT) echo running;;
  *) echo failed;; esac'
cluster-generic-cancel-cmd: scancel
jobs: 100
retries: 2
latency-wait: 30
# Small jobs are submitted in groups: one for each sample, and one for every twelve conditions or contrasts.
group-components: [modtector_average=12, modtector_condition=12, modtector_contrast=12]
resources: [modtector_turns=1]
set-resource-scopes: [modtector_turns=local]
