import { version } from '../../../package.json'
import { htmlPage } from '../../charts/page.ts'
import { element } from '../../charts/svg.ts'
import { plural } from '../../io/words.ts'
import type { Findings, Picture } from './findings.ts'
import { bySample, images, tag } from './markup.ts'
import {
  agreement,
  cellFigures,
  comparisonFigures,
  conditionTable,
  sampleTable,
  settings,
  warningList,
} from './sections.ts'

const STYLE = `
main{max-width:1140px;margin:auto;padding:8px 20px 60px}h1{margin-bottom:0}h2{margin-top:36px;border-bottom:1px solid #ddd}
nav a{margin-right:16px}a{color:#0060a0}.note{color:#595959}.scroll{overflow-x:auto}
table{border-collapse:collapse;font-variant-numeric:tabular-nums}th,td{padding:5px 12px;border-bottom:1px solid #e3e3e3;text-align:left;vertical-align:top;white-space:pre-line}
#warnings ul{padding:10px 16px 10px 32px;background:#fff6e0;border-left:4px solid #e69f00}li{overflow-wrap:anywhere}
img{max-width:100%;vertical-align:top}img.roc{width:360px}img.structure{max-height:720px}summary{cursor:pointer;font-weight:600;padding:6px 0}`

export function reportPage(title: string, findings: Findings): string {
  const { samples } = findings
  const ofKinds = (...kinds: Picture['kind'][]): string =>
    bySample(samples, ({ pictures }) =>
      kinds
        .map((kind) =>
          images(
            pictures.filter((picture) => picture.kind === kind),
            samples.length,
          ),
        )
        .join(''),
    )
  const sections = [
    ['warnings', 'Warnings', warningList(findings)],
    ['samples', 'Samples', sampleTable(samples)],
    ['profiles', 'Profiles', ofKinds('profile', 'scatter')],
    ['roc', 'ROC curves', ofKinds('roc')],
    ['structures', 'Structures', ofKinds('structure', 'arcs')],
    ['conditions', 'Conditions', conditionTable(findings)],
    ['replicates', 'Replicate agreement', agreement(findings)],
    ['comparisons', 'Comparisons', comparisonFigures(findings)],
    ['cells', 'Cells', bySample(samples, cellFigures)],
    ['settings', 'Versions and settings', settings(samples)],
  ].filter(([, , content]) => content !== '')
  const navigation = element('nav', {}, ...sections.map(([id, name]) => element('a', { href: `#${id}` }, name)))
  const about = element('p', { class: 'note' }, `${plural(samples.length, 'sample')}; modtector ${version}`)
  return htmlPage(
    title,
    STYLE,
    element(
      'main',
      {},
      tag('h1', title),
      about,
      navigation,
      ...sections.map(([id, name, content]) => element('section', { id }, tag('h2', name), content)),
    ),
  )
}
