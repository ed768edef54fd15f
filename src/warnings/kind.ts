// What is declared of each kind of warning. The troubleshooting page is made from these declarations.

/** Parameters of the pipeline with their values, such as `{ count_args: '--mask-3p 10' }`. */
export type Remedy = Record<string, string>

export interface WarningKind<Values = never> {
  /** The words of its message by which to look it up. */
  words: string
  /** What it means, and what to do. */
  help: string
  text(values: Values): string
  remedy?(values: Values): Remedy | undefined
  /** The best verdict that a sample with it can get. */
  verdict?: 'check' | 'failed'
}

export type WarningKinds = Record<string, WarningKind>
