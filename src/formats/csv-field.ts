// The one writer of users' text into tables, and its reader.
// A spreadsheet runs a field that starts like a formula. An apostrophe keeps it text, and our readers take it off again.

function field(text: string, special: RegExp): string {
  const inert = /^'*[=+\-@]./s.test(text) ? `'${text}` : text
  return special.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert
}

export function csvField(text: string): string {
  return field(text, /[",;\t\r\n]|^[\s#]|\s$/)
}

/** A comma needs no quotes here, and the programs that read BED and Matrix Market would take them for part of the name. */
export function tsvField(text: string): string {
  return field(text, /[\t\r\n]|^"/)
}

export function withoutFormulaGuard(text: string): string {
  return /^'+[=+\-@]./s.test(text) ? text.slice(1) : text
}

export function unquoted(written: string): string {
  return written.trim().replace(/^"(.*)"$/s, (_, inner: string) => inner.replaceAll('""', '"'))
}

/** Undoes either writer. */
export function textOfField(written: string): string {
  return withoutFormulaGuard(unquoted(written))
}

function line(fields: (string | number)[], write: (text: string) => string, separator: string): string {
  return `${fields.map((each) => (typeof each === 'number' ? String(each) : write(each))).join(separator)}\n`
}

export function csvLine(fields: (string | number)[]): string {
  return line(fields, csvField, ',')
}

export function tsvLine(fields: (string | number)[]): string {
  return line(fields, tsvField, '\t')
}
