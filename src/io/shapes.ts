// Parts of the schemas by which stored files are checked, and from which their types come.
import * as v from 'valibot'
import { InputError } from './errors.ts'

/** JSON has no NaN, and holds null in its place. */
export const FIGURE = v.pipe(
  v.nullable(v.number()),
  v.transform((value) => value ?? Number.NaN),
)

/** Checked, and handed on as it is, with its other keys and in its order. */
export function intact<Schema extends v.GenericSchema>(schema: Schema): v.GenericSchema<v.InferOutput<Schema>> {
  return v.custom((value) => v.is(schema, value))
}

/** Numbers by names, which may be many, and may be any text. */
export const NUMBERS_BY_NAME = v.custom<Record<string, number>>(
  (value) =>
    typeof value === 'object' && value !== null && Object.values(value).every((each) => typeof each === 'number'),
)

/** A field that is undefined is not written. */
export function optionals<const Entries extends v.ObjectEntries>(entries: Entries) {
  return v.partial(v.object(entries)).entries
}

/** The message names the first field that is wrong. */
export function checked<Schema extends v.GenericSchema>(
  schema: Schema,
  content: unknown,
  path: string,
  remedy: string,
): v.InferOutput<Schema> {
  const { success, output, issues } = v.safeParse(schema, content, { abortEarly: true })
  if (success) return output
  const [issue] = issues
  const found =
    issue.input === undefined ? 'missing' : `${JSON.stringify(issue.input).slice(0, 60)}, which it cannot be`
  throw new InputError(`${path}: the field ${v.getDotPath(issue) ?? 'at the top'} is ${found}. ${remedy}`)
}
