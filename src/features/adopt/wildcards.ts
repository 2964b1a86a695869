import { startOf } from '../../diagnostics/source'
import type { Crate } from '../../modules'
import { spanOf } from '../../outline'
import { foldersToSearch, matchPattern, realPathOf } from '../../project'
import { groupBy } from '../../support/collections'
import { mayReorder } from './load-order'
import { loads } from './ownership'
import type { Reexport, Survey } from './reexports'
import { type Phrase, quoted, spellName, type Spelling } from './spell'

/** Fewer read better by name. */
const LEAST_MODULES = 3
/** A barrel lists its folder if it has this many modules for each stray. */
const MODULES_FOR_A_STRAY = 3
/** Up to this many open modules are named, so that the others can be private. */
const MOST_NAMED_OPEN = 3

/**
 * Puts `*`, or `"folder/*"`, in place of the entries that list a folder. Gives the files whose order of loading changes.
 *
 *     flat(pub) mod { a, b, c, d }  beside _util.js  →  flat(pub) mod * for except(_util)
 */
export function useWildcards(crate: Crate, survey: Survey, spelling: Spelling): Set<string> {
  const { context } = crate.project
  const { mark, source } = survey
  const folders = foldersToSearch(context.disk, source.file)
  const fileOf = (phrase: Phrase): string => phrase.reexports[0]?.file ?? ''
  const declared = new Set(
    [...spelling.values()].flatMap((each) => (each && each.head !== 'pub use' ? fileOf(each) : [])),
  )
  const patterns = new Set<string>()
  const reordered = new Set<string>()

  function tryWildcard(stretch: readonly Reexport[], pattern: string, members: readonly Phrase[]): boolean {
    const [first] = members
    const name = { text: pattern, quoted: pattern !== '*', span: startOf(source) }
    const matches = (matchPattern(context, folders, name) ?? []).map((each) => ({
      name: each.name,
      file: realPathOf(context.disk, each.found.module.path),
    }))
    const byFile = new Map(members.map((each) => [fileOf(each), each]))
    const taken = matches.filter(({ file }) => byFile.has(file))
    const strays = matches
      .filter(({ file }) => !declared.has(file))
      .map((each) => each.name.slice(pattern.length - 1))
    const isMarked = (each: string): boolean => each.startsWith('_')
    const hasMark =
      strays.filter(isMarked).length > 1 &&
      !taken.some((each) => isMarked(each.name.slice(pattern.length - 1)))
    const except = hasMark ? ['_*', ...strays.filter((each) => !isMarked(each))] : strays
    if (!first || taken.length < LEAST_MODULES || except.length * MODULES_FOR_A_STRAY > taken.length)
      return false

    const replaced = new Set(taken.map(({ file }) => byFile.get(file)))
    const place = stretch.find((each) => replaced.has(spelling.get(each)))
    const loadedBy = (each: Reexport): string[] =>
      spelling.get(each) && (spelling.get(each)?.module ?? loads(each)) && each.file ? [each.file] : []
    const before = [...new Set(stretch.flatMap(loadedBy))]
    const after = [
      ...new Set(
        stretch.flatMap((each) =>
          each === place
            ? taken.map(({ file }) => file)
            : replaced.has(spelling.get(each))
              ? []
              : loadedBy(each),
        ),
      ),
    ]
    // What keeps its place may be in a cycle.
    const start = before.findIndex((file, index) => file !== after[index])
    const end = before.findLastIndex((file, index) => file !== after[index]) + 1
    if (!place || (start >= 0 && !mayReorder(crate, before.slice(start, end), after.slice(start, end))))
      return false

    for (const file of start >= 0 ? after.slice(start, end) : []) reordered.add(file)
    for (const each of stretch) if (replaced.has(spelling.get(each))) spelling.set(each, undefined)
    spelling.set(place, {
      head: first.head,
      name: pattern === '*' ? '*' : quoted(pattern, mark),
      isOpen: [...replaced].some((each) => each?.isOpen),
      except: except.map((each) => spellName(pattern.slice(0, -1) + each, mark)),
      reexports: [...replaced].flatMap((each) => each?.reexports ?? []),
    })
    return true
  }

  for (const stretch of listStretches(survey, spelling)) {
    const phrases = stretch
      .flatMap((each) => spelling.get(each) ?? [])
      .filter(({ module }) => module !== undefined)
    const patternOf = ({ module = '' }: Phrase): string => module.replace(/[^/]*$/, '*')
    const groups = [...groupBy(phrases, (each) => `${each.head} ${patternOf(each)}`).values()].sort(
      (left, right) => right.length - left.length,
    )
    for (const group of groups) {
      const pattern = group[0] ? patternOf(group[0]) : ''
      const hidden = group.filter(({ isOpen }) => !isOpen)
      const choices = group.length - hidden.length <= MOST_NAMED_OPEN ? [hidden, group] : [group]
      if (!patterns.has(pattern) && choices.some((members) => tryWildcard(stretch, pattern, members)))
        patterns.add(pattern)
    }
  }
  return reordered
}

/** Neighbouring re-exports with nothing between them. One that a comment speaks of stands alone, and so keeps its name. */
function listStretches({ source, ast }: Survey, spelling: Spelling): Reexport[][] {
  const stretches: Reexport[][] = []
  const commentLines = new Set((ast.comments ?? []).flatMap(({ loc }) => loc?.start.line ?? []))
  let end: number | undefined
  for (const each of spelling.keys()) {
    const span = spanOf(source, each.node)
    const { start: top, end: bottom } = each.node.loc ?? {}
    const hasComment = [...commentLines].some(
      (line) => top && bottom && top.line <= line && line <= bottom.line,
    )
    if (end === undefined || hasComment || /\S/.test(source.text.slice(end, span.start))) stretches.push([])
    stretches.at(-1)?.push(each)
    end = hasComment ? undefined : span.end
  }
  return stretches
}
