// Which libraries can share an aligner's index.
import { ALIGNED_CONVERSIONS } from '../../declared/chemistries.ts'
import { type Subject, valuesOf } from '../../declared/subjects.ts'
import { conversionInFolder } from '../../formats/aligner-index.ts'
import { isFolder } from '../../io/files.ts'

/** The last value that these words give a flag. */
function valueIn(words: string[], flag: string): string | undefined {
  const parts = words.flatMap((word) => (/^--[\w-]+=/.test(word) ? word.split(/=(.*)/s, 2) : [word]))
  const at = parts.findLastIndex((part) => part.replaceAll('_', '-') === flag)
  return at < 0 ? undefined : parts[at + 1]?.toLowerCase()
}

function kindOf(subject: Subject, conversion?: string): string {
  const words = valuesOf(subject, 'align_args')
  const preset = valueIn(words, '--preset') ?? String(subject.preset)
  return JSON.stringify([
    subject.fasta,
    (conversion ?? valueIn(words, '--conversion') ?? ALIGNED_CONVERSIONS[preset] ?? '').toUpperCase(),
    valueIn(words, '--aligner') ?? (valueIn(words, '--aligner-args') === undefined ? 'auto' : 'bowtie2'),
  ])
}

/** Gives each library with reads the variables of its index: the run's, or else that of the first library of its kind. */
export function indexChooser(run: Subject): (library: Subject) => Subject {
  const given = run.index && String(run.index)
  const runsKind = kindOf(run, given && isFolder(given) ? (conversionInFolder(given) ?? '') : undefined)
  const owners = new Map<string, string>()
  return (library) => {
    const kind = kindOf(library)
    if (kind === runsKind) return { index: given, shared_index: !given && 'index' }
    const isFirst = !owners.has(kind)
    if (isFirst) owners.set(kind, String(library.library))
    return { index: undefined, shared_index: `${owners.get(kind)}.index`, builds_own_index: isFirst }
  }
}
