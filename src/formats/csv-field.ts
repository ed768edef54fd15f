// A spreadsheet runs a field that starts like a formula. An apostrophe keeps it text, and our readers take it off again.

export function csvField(text: string): string {
  const inert = /^'*[=+\-@]./.test(text) ? `'${text}` : text
  return /[",;\t\r\n]|^[\s#]|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert
}

export function withoutFormulaGuard(text: string): string {
  return /^'+[=+\-@]./.test(text) ? text.slice(1) : text
}

export function unquoted(field: string): string {
  return field.trim().replace(/^"(.*)"$/, (_, inner: string) => inner.replaceAll('""', '"'))
}

export function csvLine(fields: (string | number)[]): string {
  return `${fields.map((field) => (typeof field === 'number' ? String(field) : csvField(field))).join(',')}\n`
}
