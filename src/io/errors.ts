/** A wrong call: exit 2. */
export class UsageError extends Error {}

/** Bad input or a failure outside the program: exit 1. */
export class InputError extends Error {}

export class MissingProgramError extends InputError {}

/** A program was killed, as for want of memory. The step exits as if killed itself, so that a workflow retries it. */
export class KilledError extends InputError {}
export const KILLED_EXIT_CODE = 137

/** WebAssembly reserves gigabytes of addresses that it never uses, which some clusters count as memory. */
export const NO_ADDRESS_SPACE =
  'Memory cannot be reserved. Under a limit on virtual memory (ulimit -v), set NODE_OPTIONS=--disable-wasm-trap-handler.'

export function errorAt(path: string, line: number, message: string): InputError {
  return new InputError(`${path}, line ${line}: ${message}`)
}

/** What a step's messages give as the cause of its failure, if they tell of one. */
export function causeIn(messages: string): string | undefined {
  return /^Error: ([\s\S]*)/m.exec(messages)?.[1].trim()
}

/** A piece of the user's file, short and printable enough for a message. */
export function excerpt(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text)
}

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder. Check the path',
  EACCES: 'permission denied. Check who may read or write it',
  EPERM: 'not permitted. Check who may read or write it',
  EISDIR: 'this is a folder, and a file is needed',
  ENOTDIR: 'part of this path is a file, and a folder is needed',
  EEXIST: 'a file is in the way, and a folder is needed',
  ENOSPC: 'the disk is full. Free some space or write elsewhere',
  EDQUOT: 'the disk quota is used up. Free some space or write elsewhere',
  EFBIG: 'the file is larger than this system allows. Raise the limit or write elsewhere',
  EROFS: 'the file system is read-only. Write elsewhere',
  ENAMETOOLONG: 'the name is too long',
  EMFILE: 'too many open files. Raise the limit with ulimit -n',
}

/** Words a system error plainly; anything else is returned as it is. */
export function explain(error: unknown, path?: string): unknown {
  const { code, syscall, path: errorPath, message } = error as NodeJS.ErrnoException
  if (code === undefined || syscall === undefined) return error
  return new InputError(`${path ?? errorPath ?? syscall}: ${SYSTEM_CAUSES[code] ?? message}.`)
}
