import type { Span } from '../../diagnostics/source'
import { type Crate, findExport, identifyFile } from '../../modules'
import type { Import } from '../../outline'
import { type Context, isRelative, isScript, isTestOrStory, isWithin, pathInProject } from '../../project'
import { getOrCreate, groupBy } from '../../support/collections'
import { memoize } from '../../support/memoize'
import { listUnresolved } from './unresolved'

// What an import that resolves to nothing might mean.

const stemOf = (name: string): string => name.replace(/(?<=.)\..*/s, '')

const indexScripts = memoize((_: Context, crate: Crate) => {
  const places = [...crate.files].filter(isScript).map((file) => ({
    file,
    names: pathInProject(crate.project, file).split('/').map(stemOf),
  }))
  const byLastName = groupBy(places, ({ names }) => names.findLast((name) => name !== 'index'))
  return { places, byLastName, answers: new Map<string, readonly string[]>() }
})

/**
 * An alias hides a path's start, so its last name is the clue. An alias for one file leaves no name, and then the names
 * that are taken from it have to do. With no clue at all, it might mean any file of its own package, but none of a sibling.
 */
export function listMaybeReached(
  crate: Crate,
  { module: { specifier }, names, kind, span }: Import,
): readonly string[] {
  const { context, folder } = crate.project
  const { disk } = context
  const importer = span.source.file
  const isOwn = crate.files.has(importer)
  const written = disk.path.join(disk.path.dirname(importer), specifier)
  if (!isOwn && isRelative(specifier) && !isWithin(disk, folder, written)) return []
  const { places, byLastName, answers } = indexScripts(context, crate)

  function listCandidates(): typeof places {
    const segments = specifier
      .replace(/(?<=.)\?.*/, '')
      .split('/')
      .filter((each) => !/^(\.*|index(\..*)?)$/.test(each))
    const isAlias = !isRelative(specifier) && kind !== 'url'
    const wildcard = segments.findIndex((each) => /[*{]/.test(each))
    if (wildcard >= 0) {
      const below = places.filter((each) => each.names.includes(segments[wildcard - 1] ?? ''))
      return isOwn && isAlias && wildcard < 2 ? places : below
    }
    const last = segments.at(-1) ?? ''
    if (/\.(css|s[ac]ss|less|json|svg|png|jpe?g|gif|webp|wasm|vue|svelte|astro|mdx?|html)$/.test(last))
      return []
    const named = byLastName.get(stemOf(last))
    if (!isAlias || (named && segments.length > 1)) return named ?? []
    const taken = names.filter(({ name }) => name !== '*')
    if (taken.length === 0 && (segments.length > 2 || !isOwn)) return named ?? []
    // Each story has a default export, but no alias stands for one.
    return places.filter(
      ({ file }) =>
        !isTestOrStory(disk.path.basename(file)) &&
        taken.every(({ name }) => findExport(context, identifyFile(disk, file), name)),
    )
  }

  const key = JSON.stringify([isOwn, specifier, kind, names.map(({ name }) => name)])
  return getOrCreate(answers, key, () => listCandidates().map(({ file }) => file))
}

/** The files that an unresolved import of these importers might mean, each with such an import. */
export function findMaybeReached(crate: Crate, importers: Iterable<string>): Map<string, Span> {
  const reached = new Map<string, Span>()
  const seen = new Set<readonly string[]>()
  for (const each of [...importers].flatMap((file) => listUnresolved(crate.project.context, file))) {
    if (reached.size === indexScripts(crate.project.context, crate).places.length) break
    const files = listMaybeReached(crate, each)
    if (!seen.has(files)) for (const file of files) getOrCreate(reached, file, () => each.span)
    seen.add(files)
  }
  return reached
}
