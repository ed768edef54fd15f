// Which build this is. scripts/build.ts writes it on the second line of each executable.
import { version } from '../../package.json'

export interface Build {
  /** Of all the executables, without that line. */
  digest: string
  commit?: string
}

export const BUILD_VARIABLE = 'modtectorBuild'

declare const modtectorBuild: Build | undefined

export const BUILD: Build = typeof modtectorBuild === 'undefined' ? { digest: 'unbuilt' } : modtectorBuild

export const BUILD_NAME = `${BUILD.digest}${BUILD.commit ? ` (commit ${BUILD.commit})` : ''}`

/** The workflows read both lines. */
export const VERSION_LINES = `modtector ${version}\nbuild ${BUILD_NAME}`
