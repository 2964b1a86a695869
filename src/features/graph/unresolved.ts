import { isBuiltin } from 'node:module'
import { collectDiagnostics, type Diagnostic, isError, warning } from '../../diagnostics/diagnostic'
import type { Span } from '../../diagnostics/source'
import { quote } from '../../diagnostics/wording'
import { type Crate, findExport, findFile, identifyFile } from '../../modules'
import { type Import, PACKAGE_NAME, readImporter } from '../../outline'
import {
  ancestorsOf,
  type Context,
  DEPENDENCY_FIELDS,
  findWorkspace,
  isInstalled,
  isKnownExternal,
  isRelative,
  isScript,
  isTestOrStory,
  isWithin,
  listDependencies,
  packageNameOf,
  pathInProject,
  readManifest,
} from '../../project'
import { groupBy } from '../../support/collections'
import { memoize } from '../../support/memoize'

/** `https:`, `virtual:`, `astro:` and their kin. One letter is a drive. */
const SCHEME = /^[a-z][\w+.-]+:/i

/** The imports of a file that lead neither to a file nor to a package that the project names. */
export const listUnresolved = memoize((context: Context, file: string): Import[] =>
  readImporter(context, file).imports.filter(
    ({ module }) => findFile(context, module) === undefined && !isElsewhere(context, file, module.specifier),
  ),
)

function isElsewhere(context: Context, importer: string, specifier: string): boolean {
  const { disk, build } = context
  if (isBuiltin(specifier) || SCHEME.test(specifier) || isKnownExternal(context, importer, specifier))
    return true
  const name = packageNameOf(specifier)
  if (/^[./]|^$/.test(name)) return false
  if (name === PACKAGE_NAME) return true
  const isSibling = build.workspaceFolder && findWorkspace(disk, build.workspaceFolder)?.packages.has(name)
  const listed = listedAbove(disk, disk.path.dirname(importer))
  const names = [name, `@types/${name.replace(/^@([^/]+)\//, '$1__')}`]
  return !isSibling && names.some((each) => listed.has(each) || isInstalled(disk, importer, each))
}

const listedAbove = memoize(
  (disk: Context['disk'], folder: string): Set<string> =>
    new Set(
      [...ancestorsOf(disk, folder)].flatMap((each) =>
        listDependencies(readManifest(disk, each)?.fields ?? {}, DEPENDENCY_FIELDS),
      ),
    ),
)

/** A warning for each, but for a URL: that may well name a file that is yet to be written. */
export const explainUnresolvedIn = (context: Context, file: string): Diagnostic[] =>
  listUnresolved(context, file).flatMap(({ module: { specifier }, kind, span }) => {
    if (kind === 'url') return []
    const { dirname, join } = context.disk.path
    const help = isRelative(specifier)
      ? 'mend the path, or first run the step that writes the file'
      : 'if it is a package, add it to package.json; if it is an alias, add it to the option `alias`, with `false` for a module that is no file'
    const subject = isRelative(specifier) ? join(dirname(file), specifier) : specifier
    const message = `${quote(specifier)} leads to no file, so what it imports was not checked`
    return { ...warning('unresolved-module', message, span, { help }), subject }
  })

/** What was passed over in these files, each once. */
export function listReadWarnings({ project: { context } }: Crate, files: Iterable<string>): Diagnostic[] {
  const { diagnostics, report } = collectDiagnostics()
  for (const file of files)
    [...readImporter(context, file).diagnostics, ...explainUnresolvedIn(context, file)].forEach(report)
  return diagnostics.filter((each) => !isError(each))
}

const stemOf = (name: string): string => name.replace(/(?<=.)\..*/s, '')

/**
 * The files that an unresolved import might mean, each with such an import. An alias hides a path's start, so its last
 * name is the clue. An alias for one file leaves no name, and then the names that are taken from it have to do.
 * From another package only a path counts: a bare name or a pattern with no folder would match all of every sibling.
 */
export function findMaybeReached(crate: Crate, importers: Iterable<string>): Map<string, Span> {
  const { context } = crate.project
  const { path } = context.disk
  const mayLeadHere = (importer: string, { module: { specifier } }: Import): boolean =>
    crate.files.has(importer) ||
    !isRelative(specifier) ||
    isWithin(context.disk, crate.project.folder, path.join(path.dirname(importer), specifier))
  const unresolved = [...importers].flatMap((file) =>
    listUnresolved(context, file).filter((each) => mayLeadHere(file, each)),
  )
  const reached = new Map<string, Span>()
  const scripts = unresolved.length > 0 ? [...crate.files].filter(isScript) : []
  const places = scripts.map((file) => ({
    file,
    names: pathInProject(crate.project, file).split('/').map(stemOf),
  }))
  const byLastName = groupBy(places, ({ names }) => names.findLast((name) => name !== 'index'))
  const asked = new Set<string>()

  function listCandidates({ module: { specifier }, names, kind }: Import, isOwn: boolean): typeof places {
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
    if (!isOwn || (taken.length === 0 && segments.length > 2)) return []
    // Each story has a default export, but no alias stands for one.
    return places.filter(
      ({ file }) =>
        !isTestOrStory(path.basename(file)) &&
        taken.every(({ name }) => findExport(context, identifyFile(context.disk, file), name)),
    )
  }

  for (const each of unresolved) {
    const isOwn = crate.files.has(each.span.source.file)
    const key = JSON.stringify([isOwn, each.module.specifier, each.kind, each.names.map(({ name }) => name)])
    if (asked.has(key) || reached.size === places.length) continue
    asked.add(key)
    for (const { file } of listCandidates(each, isOwn)) if (!reached.has(file)) reached.set(file, each.span)
  }
  return reached
}
