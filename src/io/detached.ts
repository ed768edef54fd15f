/** V8 keeps a slice of at least this length as a view, which holds on to all of the text that it was cut from. */
const SHORTEST_VIEW = 13

/** A copy, for a piece of a large text that is to outlive it, as a key does. */
export function detached(text: string): string {
  return text.length < SHORTEST_VIEW ? text : Buffer.from(text, 'utf16le').toString('utf16le')
}
