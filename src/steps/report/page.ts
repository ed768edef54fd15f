// The whole page.

import { version } from '../../../package.json'
import { htmlPage } from '../../charts/page.ts'
import { element } from '../../charts/svg.ts'
import { BUILD_NAME } from '../../declared/build.ts'
import script from '../../generated/report-script.ts'
import { plural } from '../../io/phrases.ts'
import type { BrowserData } from './browser/data.ts'
import { browserSection } from './browser/section.ts'
import type { Findings } from './findings.ts'
import { Files, note, tag } from './markup.ts'
import { comparisonTables } from './sections/changes.ts'
import { conditionTables } from './sections/conditions.ts'
import { cellSection, foldSection, pairSection } from './sections/discoveries.ts'
import { featureSection, similaritySection } from './sections/features.ts'
import { heterogeneitySection } from './sections/heterogeneity.ts'
import { methodSection } from './sections/methods.ts'
import { sampleTables, settings } from './sections/samples.ts'
import { levelSection, siteSection } from './sections/sites.ts'
import { stateSection } from './sections/states.ts'
import { verdictTable, warningList } from './sections/warnings.ts'
import { verdictsOf } from './verdicts.ts'

const STYLE = `
main{max-width:1140px;margin:auto;padding:8px 20px 60px}h1{margin-bottom:0}h2{margin-top:36px;border-bottom:1px solid #ddd}h3{font-size:15px;margin:18px 0 4px}
nav{display:flex;flex-wrap:wrap;gap:2px 16px}a{color:#0060a0}.note{color:#595959;font-size:14px;margin:6px 0}.scroll{overflow:auto}.short{max-height:200px}.tall{max-height:420px}
table{border-collapse:collapse;font-variant-numeric:tabular-nums}th,td{padding:5px 12px;border-bottom:1px solid #e3e3e3;text-align:left;vertical-align:top;white-space:pre-line}th{position:sticky;top:0;background:#fff}
#warnings ul{padding:10px 16px 10px 32px;background:#fff6e0;border-left:4px solid #e69f00}li{overflow-wrap:anywhere}.remedy:before{content:'\\a';white-space:pre}code{background:#eee;padding:1px 4px;user-select:all;overflow-wrap:anywhere}#warnings .note{margin:0 0 8px}
b.good,b.check,b.failed{padding:2px 10px;border-radius:10px}b.good{background:#c9efe2}b.check{background:#ffe3a3}b.failed{background:#b2182b;color:#fff}
img{max-width:100%;vertical-align:top}img.roc,img.scatter{width:275px}img.levels{width:420px}img.structure{max-height:640px}summary{cursor:pointer;font-weight:600;padding:6px 0}
.controls{display:flex;flex-wrap:wrap;gap:6px 10px;align-items:center;margin:8px 0}button,input,select{font:inherit}button{cursor:pointer}#position{width:7em}#overlays label,#extras label{margin-right:12px}
button.plain{border:0;background:none;padding:0;color:inherit}#rnas tr{cursor:pointer}tr.chosen{background:#e3f1fb}#readout{margin:0;min-height:1.5em;font-weight:600}#chart{user-select:none;cursor:crosshair}
#chart svg{width:100%;height:auto}#structure svg{max-width:100%;width:auto;height:auto;max-height:720px;border:1px solid #e3e3e3}
@media print{body{font-size:11px;print-color-adjust:exact}nav,.controls,#readout{display:none}.scroll{overflow:visible;max-height:none}th,td{padding:3px 5px}tr,img,svg{break-inside:avoid}h2,h3,summary{break-after:avoid}.note{font-size:10px}}`

export interface PageOptions {
  title: string
  /** From the page to the run's folder. */
  linkRoot: string
  /** Each library's files, by "SAMPLE:ROLE". */
  inputNames: Map<string, string>
}

export function reportPage(
  findings: Findings,
  data: BrowserData,
  { title, linkRoot, inputNames }: PageOptions,
): string {
  const files = (): Files => new Files(linkRoot)
  const sections = [
    ['verdicts', 'Did it work?', verdictTable(findings)],
    ['warnings', 'Warnings', warningList(findings)],
    ['samples', 'Samples', sampleTables(findings, inputNames, files())],
    ['browser', 'Profiles', browserSection(data, linkRoot)],
    ['conditions', 'Conditions', conditionTables(findings, data, files())],
    ['comparisons', 'What changed?', comparisonTables(findings, files())],
    ['similarity', 'How alike are the samples?', similaritySection(findings)],
    ['features', 'Transcript features', featureSection(findings, files())],
    ['folds', 'Folds', foldSection(findings, files())],
    ['states', 'Alternative structures', stateSection(findings, files())],
    ['pairs', 'Linked pairs', pairSection(findings, files())],
    ['sites', 'Natural modifications', siteSection(findings, files())],
    ['levels', 'Which levels changed?', levelSection(findings, files())],
    ['cells', 'Cells', cellSection(findings, files())],
    ['heterogeneity', 'How do cells differ?', heterogeneitySection(findings, files)],
    ['settings', 'Versions and settings', settings(findings)],
    ['methods', 'Methods', methodSection(findings)],
  ].filter(([, , content]) => content !== '')
  const body = element(
    'main',
    {},
    tag('h1', title),
    note(`${plural(verdictsOf(findings).length, 'sample')}; modtector ${version}, build ${BUILD_NAME}`),
    element('nav', {}, ...sections.map(([id, name]) => element('a', { href: `#${id}` }, name))),
    ...sections.map(([id, name, content]) => element('section', { id }, tag('h2', name), content)),
  )
  return htmlPage(title, STYLE, body, data.profiles.length > 0 ? script : undefined)
}
