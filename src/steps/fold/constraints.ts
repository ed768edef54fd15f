// What the user knows of a structure beforehand.
import { errorAt, excerpt, InputError } from '../../io/errors.ts'
import { readLines } from '../../io/lines.ts'
import { asRna } from '../../profile/profile.ts'
import type { Foldable } from './choose.ts'
import type { Window } from './windows.ts'

const CAN_PAIR = ['AU', 'UA', 'GC', 'CG', 'GU', 'UG']
const SMALLEST_LOOP = 3

export interface Constraint {
  path: string
  line: number
  name?: string
  sequence: string
  letters: string
}

/** Each is an optional ">name", an optional sequence, and the letters. Both may be wrapped. */
export async function readConstraints(path: string): Promise<Constraint[]> {
  const all: Constraint[] = []
  for (const { text, number } of await readLines(path)) {
    const word = text
      .trim()
      .split(/\s+/)[0]
      .replace(/^"|["\t,;]+$/g, '')
    if (word.startsWith('#')) continue
    if (word.startsWith('>') || all.length === 0) all.push({ path, line: number, sequence: '', letters: '' })
    const last = all[all.length - 1]
    if (word.startsWith('>')) last.name = /^>\s*([^\s,;]*)/.exec(text.trim())?.[1]
    else if (/^[.()|<>x]+$/i.test(word)) last.letters += word.toLowerCase()
    else if (/^[acgtun]+$/i.test(word) && last.letters === '') last.sequence += asRna(word)
    else
      throw errorAt(
        path,
        number,
        `${excerpt(word)} is neither a sequence nor a constraint. Use x, |, (, ) and dots; mark a pseudoknot's bases with x.`,
      )
  }
  const empty = all.find(({ letters }) => letters === '')
  if (all.length === 0 || empty)
    throw errorAt(path, empty?.line ?? 1, 'there is no line of x, |, (, ) and dots here. Add one.')
  return all
}

function partnersOf({ path, line, letters }: Constraint): Int32Array {
  const [partners, open]: [Int32Array, number[]] = [new Int32Array(letters.length).fill(-1), []]
  for (const [base, letter] of [...letters].entries()) {
    if (letter === '(') open.push(base)
    if (letter !== ')') continue
    const left = open.pop()
    if (left === undefined)
      throw errorAt(path, line, `the bracket at base ${base + 1} closes none. Balance the brackets.`)
    ;[partners[left], partners[base]] = [base, left]
  }
  if (open.length > 0)
    throw errorAt(path, line, `the bracket at base ${open[0] + 1} is never closed. Balance the brackets.`)
  return partners
}

/** A base whose partner lies outside the window must stay free for it. */
export function cutConstraint(constraint: Constraint, [start, end]: Window): Constraint {
  const partners = partnersOf(constraint)
  const letters = Array.from(constraint.letters.slice(start, end), (letter, at) => {
    const partner = partners[start + at]
    return partner >= 0 && (partner < start || partner >= end) ? 'x' : letter
  })
  return { ...constraint, letters: letters.join(''), sequence: constraint.sequence.slice(start, end) }
}

/** It may be as long as the whole RNA or as the stretch that is folded. `span` is the longest pair allowed. */
export function fitConstraint(constraint: Constraint, { rows, start, sequence }: Foldable, span: number): Constraint {
  const { path, line, letters } = constraint
  const { name, length } = rows.reference
  if (letters.length !== length && letters.length !== sequence.length)
    throw errorAt(
      path,
      line,
      `this constraint has ${letters.length} letters, and ${name} has ${length} bases. Give one for each base.`,
    )
  const own =
    letters.length === sequence.length ? constraint : cutConstraint(constraint, [start, start + sequence.length])
  const differing = [...own.sequence].findIndex(
    (letter, at) => letter !== sequence[at] && !`${letter}${sequence[at]}`.includes('N'),
  )
  if (differing >= 0)
    throw errorAt(
      path,
      line,
      `its sequence is not that of ${name} at base ${start + differing + 1}. Check that it is for this RNA.`,
    )
  for (const [left, right] of partnersOf(own).entries()) {
    const pair = `bases ${start + left + 1} and ${start + right + 1}`
    if (right < left) continue
    if (!CAN_PAIR.includes(sequence[left] + sequence[right]) || right - left <= SMALLEST_LOOP)
      throw errorAt(
        path,
        line,
        `${pair} (${sequence[left]} and ${sequence[right]}) cannot pair in ViennaRNA. Mark them with x.`,
      )
    if (right - left >= span) throw errorAt(path, line, `${pair} are further apart than --max-span. Raise it.`)
  }
  return own
}

/** By name. One without a name is for the only RNA. */
export function constraintsByRna(all: Constraint[], names: string[]): Map<string, Constraint> {
  return new Map(
    all.map((constraint) => {
      const name = names.length === 1 && all.length === 1 ? names[0] : constraint.name
      if (name === undefined || !names.includes(name))
        throw errorAt(
          constraint.path,
          constraint.line,
          `this constraint names none of the RNAs to fold. Start it with a line such as >${names[0]}.`,
        )
      return [name, constraint]
    }),
  )
}

export function unmetConstraint({ path }: Constraint, name: string): InputError {
  return new InputError(`${path}: no structure of ${name} can obey the constraint. Ask for fewer paired bases.`)
}
