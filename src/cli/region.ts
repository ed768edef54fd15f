import { UsageError } from '../io/errors.ts'
import { MAX_POSITION } from '../profile/profile.ts'

/** 0-based and half-open. */
export interface Region {
  name: string
  start: number
  end: number
}

/** As the SAM specification's appendix on regions has it: a name may hold a colon, and braces mark a name off. */
export function parseRegion(text: string, isName: (name: string) => boolean): Region {
  const whole = (name: string): Region => ({ name, start: 0, end: MAX_POSITION })
  const unbraced = (name: string): string => (isName(name) ? name : name.replace(/^\{(.+)\}$/, '$1'))
  const [, name, first, last = String(MAX_POSITION)] = /^(.+):(\d[\d,]*)(?:-(\d[\d,]*)?)?$/.exec(text) ?? []
  if (name === undefined) return whole(unbraced(text))
  if (isName(text) && isName(name))
    throw new UsageError(
      `--region ${text} is both a reference and a part of ${name}. Write {${text}} or {${name}}${text.slice(name.length)}.`,
    )
  if (isName(text)) return whole(text)
  const [start, end] = [first, last].map((digits) => Math.min(MAX_POSITION, Number(digits.replaceAll(',', ''))))
  if (start < 1 || end < start)
    throw new UsageError(`--region ${text}: positions start at 1, and the end cannot come before the start.`)
  return { name: unbraced(name), start: start - 1, end }
}
