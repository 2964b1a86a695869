import { getOrCreate } from '../support/collections'
import { memoize } from '../support/memoize'
import { type Context, realPathOf } from './context'

// A bundler's resolver is asynchronous, and an expansion is not. So an expansion notes each specifier that it has
// followed or written, its host then resolves those, and if it disagrees the expansion is repeated with its answers.

/** A specifier on which the host has not been heard yet. */
export interface HostQuestion {
  /** Where the answer goes in the build's `resolutions`. */
  readonly key: string
  readonly importer: string
  readonly specifier: string
  /** The real path of the file that the expansion took it to mean. */
  readonly assumed: string | undefined
  /** The expansion wrote it, for that file. */
  readonly isEmitted: boolean
}

const questionsOf = memoize((_: Context) => new Map<string, HostQuestion>())

/** In the order in which they arose, less the first few that are known already. */
export function listHostQuestions(context: Context, known = 0): HostQuestion[] {
  const questions = questionsOf(context)
  return questions.size > known ? [...questions.values()].slice(known) : []
}

/** The file that the host gives for a specifier, `null` if it gives none, and `undefined` until it has been asked. */
export function askHost(
  context: Context,
  { importer, specifier }: Pick<HostQuestion, 'importer' | 'specifier'>,
  assumed: string | undefined,
  isEmitted = false,
): string | null | undefined {
  const { build, disk } = context
  if (!build.resolutions || build.ignoresHost) return undefined
  const key = `${disk.path.dirname(importer)}\0${specifier}`
  const answer = build.resolutions[key]
  if (answer !== undefined) return answer && disk.kindOf(answer) === 'file' ? answer : null
  const question = { key, importer, specifier, assumed: assumed && realPathOf(disk, assumed), isEmitted }
  if (isEmitted) questionsOf(context).set(key, question)
  else getOrCreate(questionsOf(context), key, () => question)
}

/** Whether two files differ only in their last extension, or are `a.js` and `a/index.js`. */
export function areNamesakes({ disk: { path } }: Context, left: string, right: string): boolean {
  const stemOf = (file: string): string =>
    file.slice(0, file.length - path.extname(file).length).replace(/[\\/]index$/, '')
  return stemOf(left) === stemOf(right)
}

/** The file that the host has been set up to load in place of a declared one, such as `a.electron.js` for `a.js`. */
export const findStandIn = ({ build }: Context, file: string): string =>
  (!build.ignoresHost && build.resolutions?.[file]) || file
