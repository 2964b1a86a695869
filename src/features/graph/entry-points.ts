import { ProjectError } from '../../diagnostics/failure'
import { didYouMean, listOf, quote } from '../../diagnostics/wording'
import { type Crate, findCrate } from '../../modules'
import { readImporter } from '../../outline'
import {
  type Context,
  isComponent,
  isTestFile,
  isTypesOnly,
  isWithin,
  pathInProject,
  type Project,
} from '../../project'
import { memoize } from '../../support/memoize'
import { isRecord } from '../../support/text'
import type { Role } from './command-lines'
import { entriesInConfigs, type Entry } from './config-entries'
import { listFilesOnPaths, listImportedFiles } from './dependencies'
import { frameworksOf } from './frameworks'
import { sourceAt, sourceOfUnbuilt, sourcesOf } from './sources'

const LIBRARY_FIELDS = ['source', 'exports', 'module', 'main', 'browser', 'react-native', 'types', 'typings']

/** Files that a tool loads by their name. */
const LOADED_BY_TOOLS =
  /(^|\/)([^/]+\.(config|conf|setup)\.[^/]+|(setupProxy|service-worker|[^/]+\.worker)\.\w+)$/

/** The sources behind what package.json publishes. */
export function libraryEntriesOf(crate: Crate): string[] {
  const { manifest, root } = crate.project
  const entries = sourcesOf(crate, stringsIn(LIBRARY_FIELDS.map((field) => manifest[field])))
  return entries.length > 0 || !root.file ? entries : [root.file]
}

export function binariesOf({ manifest: { bin }, name }: Project): Map<string, unknown> {
  return new Map(isRecord(bin) ? Object.entries(bin) : bin ? [[name.replace(/^@.*\//, ''), bin]] : [])
}

export function binaryEntriesOf(crate: Crate, name: string): string[] {
  const binaries = binariesOf(crate.project)
  if (binaries.has(name)) return sourcesOf(crate, stringsIn(binaries.get(name)))
  const advice =
    didYouMean(name, binaries.keys()) ??
    (binaries.size > 0 ? `it has ${listOf(binaries.keys(), 'and')}` : 'it has none')
  throw new ProjectError(
    `the package ${quote(crate.project.name)} has no \`bin\` named ${quote(name)}: ${advice}`,
  )
}

/** Where the program and its tools start. A file is listed once for each thing that names it. */
export const listEntries = memoize((context: Context, crate: Crate): Entry[] => {
  const { project, files } = crate
  const { manifest, root } = project
  const named = (field: string, role: Role, paths = stringsIn(manifest[field])): Entry[] =>
    sourcesOf(crate, paths).map((file) => ({ file, role, source: `${quote(field)} in package.json` }))
  const published = LIBRARY_FIELDS.flatMap((field) => named(field, 'library'))
  // An alias for a whole folder says nothing of which files are used.
  const imported = Object.values(manifest.imports ?? {})
    .filter((target) => typeof target !== 'string' || !target.includes('*'))
    .flatMap(stringsIn)
  const conventions = frameworksOf(project).flatMap(({ name, entries, isLibrary }) =>
    [...files]
      .filter((file) => entries.some((pattern) => pattern.test(pathInProject(project, file))))
      .map((file): Entry => ({
        file,
        role: isLibrary ? 'library' : 'application',
        source: `a convention of ${name}`,
      })),
  )
  const pages = [...files].filter((file) => /\.html?$/.test(file) && !isTestFile(project, file))
  return [
    ...(root.file ? [{ file: root.file, role: 'library' as const, source: 'the root of the crate' }] : []),
    ...published,
    ...named('bin', 'application'),
    ...named('imports', 'library', imported),
    ...conventions,
    ...pages.flatMap((page) => entriesOfPage(context, crate, page)),
    ...entriesInConfigs(crate, new Set(published.map(({ file }) => file)), [
      ...LIBRARY_FIELDS,
      'bin',
      'imports',
    ]),
  ]
})

/** A page that loads scripts, and the sources of those that have to be built. */
function entriesOfPage(context: Context, crate: Crate, page: string): Entry[] {
  const { path } = context.disk
  const { imports } = readImporter(context, page)
  const built = imports.flatMap(({ module }) => {
    const written = module.kind === 'specifier' ? path.join(path.dirname(page), module.specifier) : undefined
    return (written && (sourceAt(crate, written, false) ?? sourceOfUnbuilt(crate, written))) ?? []
  })
  const source = `a script of ${pathInProject(crate.project, page)}`
  return [
    ...(imports.length > 0 ? [{ file: page, source: 'an HTML page' }] : []),
    ...built.map((file) => ({ file, source })),
  ].map((entry) => ({ ...entry, role: 'application' }))
}

/** The files that something outside the program's own code loads by their path. */
export const programEntriesOf = (crate: Crate): string[] => [
  ...new Set(listEntries(crate.project.context, crate).map(({ file }) => file)),
]

/** Tests, stories, components, ambient types, tools' own files, and everything outside the root folder. */
export function isSupportFile(project: Project, file: string): boolean {
  return (
    isTestFile(project, file) ||
    isComponent(file) ||
    isTypesOnly(file) ||
    !isWithin(project.context.disk, project.root.folder, file) ||
    LOADED_BY_TOOLS.test(pathInProject(project, file))
  )
}

/** The files of the crate that the entries lead to, by imports and declarations. */
export function reachedFrom(
  crate: Crate,
  context: Context,
  entries: readonly string[],
  listMore?: (file: string) => readonly string[],
): Set<string> {
  const reached = new Set(entries)
  for (const file of reached) {
    const { kind, parent, children } = crate.nodeAt(file)
    const imported = listImportedFiles(context, file).map((each) => each.file)
    for (const next of [...imported, ...listFilesOnPaths(context, file), ...(listMore?.(file) ?? [])])
      if (next && findCrate(crate, next) === crate) reached.add(next)
    for (const child of children) if (child.kind === 'variant') reached.add(child.location)
    if (kind === 'variant' && parent?.file) reached.add(parent.file)
  }
  return reached
}

export function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value]
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(stringsIn) : []
}
