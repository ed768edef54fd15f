const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i
const SHORT_WHOLE = /^\d{1,15}$/
const NO_VALUE = /^(|nan|na|n\/a|#n\/a|#num!|null)$/i

/** NaN for the usual spellings of "no value", and undefined for anything else that is no number. */
export function parseNumber(text: string): number | undefined {
  if (SHORT_WHOLE.test(text)) return Number(text)
  if (NO_VALUE.test(text)) return Number.NaN
  const value = NUMBER.test(text.replace('\u2212', '-')) ? Number(text.replace('\u2212', '-')) : Number.NaN
  return Number.isFinite(value) ? value : undefined
}

/** Refuses "1.000", which may be one or a thousand. */
export function parseCount(text: string): number | undefined {
  const value = /^[1-9]\d{0,2}\.\d{3}$/.test(text) ? undefined : parseNumber(text)
  return value !== undefined && (Number.isNaN(value) || (Number.isSafeInteger(value) && value >= 0)) ? value : undefined
}

/** What a table's six decimals would give back. */
export function roundAsWritten(value: number): number {
  return Math.floor(value * 1e6 + 0.5) / 1e6
}

const THREE_DIGITS = Array.from({ length: 1000 }, (_, number) => String(number).padStart(3, '0'))

export function sixDecimals(value: number): string {
  if (!(Math.abs(value) < 2e9)) return Number.isFinite(value) ? value.toFixed(6) : 'NaN'
  // Whole numbers turn into text far faster than fractions do.
  const millionths = Math.floor(value * 1e6 + 0.5)
  const fraction = Math.abs(millionths) % 1e6
  const [high, low] = [Math.floor(fraction / 1000), fraction % 1000]
  return `${millionths < 0 ? '-' : ''}${(Math.abs(millionths) - fraction) / 1e6}.${THREE_DIGITS[high]}${THREE_DIGITS[low]}`
}
