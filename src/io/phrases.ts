/** With thousands separated, whatever the locale. */
export function grouped(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',')
}

export function plural(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`
}

export function percent(share: number): string {
  return Number.isFinite(share) ? `${(100 * share).toFixed(1)}%` : 'n/a'
}

/** The first few of many names. */
export function someOf(names: string[], most = 3): string {
  return names.slice(0, most).join(', ') + (names.length > most ? ` and ${grouped(names.length - most)} more` : '')
}
