import { InputError } from '../io/errors.ts'
import { readText } from '../io/text.ts'

/** The version of every JSON file that the steps write. */
export const JSON_FORMAT = 1

export function toJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`
}

export function parseJson<Content>(text: string, path: string, remedy: string): Content {
  let content: unknown
  try {
    content = JSON.parse(text)
  } catch (error) {
    throw new InputError(`${path} is not valid JSON (${(error as Error).message}). ${remedy}`)
  }
  if (typeof content !== 'object' || content === null)
    throw new InputError(`${path} does not hold a JSON object. ${remedy}`)
  if (Number((content as { format?: number }).format) > JSON_FORMAT)
    throw new InputError(`${path} was written by a newer modtector. Upgrade to read it.`)
  return content as Content
}

export async function readJson<Content>(path: string, remedy: string): Promise<Content> {
  return parseJson(await readText(path), path, remedy)
}
