# Needs snakemake-executor-plugin-slurm, and a cluster with accounting (sacct).
executor: slurm
jobs: 100
retries: 2
latency-wait: 30
# Small jobs are submitted in groups: one for each sample, and one for every twelve conditions or contrasts.
group-components: [modtector_average=12, modtector_condition=12, modtector_contrast=12]
resources: [modtector_turns=1]
set-resource-scopes: [modtector_turns=local]
