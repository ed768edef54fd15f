// Every committed file that is made from the declarations in src/declared, by its path.

import manifest from '../../package.json'
import type { Step } from '../../src/cli/step.ts'
import { STEP_NAMES, STEPS } from '../../src/declared/steps.ts'
import { toJson } from '../../src/formats/json.ts'
import { commandReference } from './command-reference.ts'
import { dockerfile } from './dockerfile.ts'
import { jobReference } from './job-reference.ts'
import { generalModule, hasGeneralModule } from './modules.ts'
import { moduleConfig, moduleDescription, parameterConfig, resourceConfig } from './nextflow.ts'
import { reportModule, runReportModule } from './report-modules.ts'
import { jobTable, nextflowSchema, sheetSchema, snakemakeSchema, stepTable } from './schemas.ts'
import { RULE_STEPS, rulesOf, snakefile } from './snakemake.ts'
import { troubleshooting } from './troubleshooting.ts'

const NOTICE = 'Made by "npm run derive" from src/declared.'

export async function derivedFiles(): Promise<Record<string, string>> {
  const steps: Step[] = []
  for (const name of STEP_NAMES) steps.push((await import(`../../src/steps/${name}/command.ts`)).default)
  const executables = ['modtector', ...STEP_NAMES.map((name) => `modtector-${name}`)]
  const modules = STEP_NAMES.filter((name) => STEPS[name].module)
  return {
    'package.json': toJson({ ...manifest, bin: Object.fromEntries(executables.map((name) => [name, `bin/${name}`])) }),
    'docs/commands.md': commandReference(steps),
    'docs/troubleshooting.md': troubleshooting(),
    'docker/Dockerfile': dockerfile(NOTICE),
    'nextflow_schema.json': toJson(nextflowSchema()),
    'nextflow/conf/params.config': parameterConfig(NOTICE),
    'nextflow/conf/resources.config': resourceConfig(NOTICE),
    'nextflow/conf/modules.config': moduleConfig(NOTICE),
    ...Object.fromEntries(
      modules.map((name) => [`nextflow/modules/meta/${name}/meta.yml`, moduleDescription(NOTICE, name)]),
    ),
    ...Object.fromEntries(
      STEP_NAMES.filter(hasGeneralModule).map((name) => [`nextflow/modules/${name}.nf`, generalModule(NOTICE, name)]),
    ),
    'nextflow/modules/report.nf': reportModule(NOTICE),
    'nextflow/modules/report_run.nf': runReportModule(NOTICE),
    'snakemake/Snakefile': snakefile(NOTICE),
    ...Object.fromEntries(RULE_STEPS.map((name) => [`snakemake/rules/${name}.smk`, rulesOf(NOTICE, name)])),
    'schemas/jobs.json': toJson(jobTable()),
    'docs/jobs.md': jobReference(NOTICE),
    'snakemake/schemas/config.schema.json': toJson(snakemakeSchema()),
    'schemas/sheet.schema.json': toJson(sheetSchema()),
    'schemas/steps.json': toJson(stepTable(steps)),
  }
}
