import { ProjectError } from '../../diagnostics/failure'
import { didYouMean, listOf, quote } from '../../diagnostics/wording'
import { type Crate, findCrate } from '../../modules'
import {
  type Context,
  isTestFile,
  isWithin,
  listDependencies,
  pathInProject,
  type Project,
  readText,
  realPathOf,
  sourceBehind,
} from '../../project'
import { isRecord } from '../../support/text'
import { listFilesOnPaths, listImportedFiles } from './dependencies'

const LIBRARY_FIELDS = ['source', 'exports', 'module', 'main', 'browser', 'react-native', 'types', 'typings']

/** Files that a tool loads by their name. */
const LOADED_BY_TOOLS = /(^|\/)([^/]+\.(config|setup)\.[^/]+|(setupProxy|service-worker|[^/]+\.worker)\.\w+)$/

/** Files that a framework loads by their place, for a project that depends on it. */
const ROUTES = new Map([
  [
    'next',
    /^(src\/)?(pages\/|app\/(.*\/)?(page|layout|route|loading|error|global-error|not-found|template|default|sitemap|robots|manifest)\.|(middleware|proxy|instrumentation)\.)/,
  ],
  ['expo-router', /^(src\/)?app\//],
  ['@remix-run/react', /^app\/(routes\/|root\.|entry\.)/],
])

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

/** Where the program starts: the root, what package.json and index.html name, and a framework's routes. */
export function programEntriesOf(crate: Crate): string[] {
  const { context, folder, manifest, root } = crate.project
  const scriptWords = stringsIn(manifest.scripts).flatMap(
    (script) => script.match(/[^\s"'=]+\.[cm]?[jt]sx?\b/g) ?? [],
  )
  const page = readText(context.disk, context.disk.path.join(folder, 'index.html')) ?? ''
  const pageScripts = Array.from(
    page.matchAll(/<script\b[^>]*\bsrc=["']\/?([^"']+)/g),
    ([, path]) => path ?? '',
  )
  const named = [manifest.bin, manifest.imports, manifest.jest]
    .flatMap(stringsIn)
    .map((path) => path.replace('<rootDir>/', ''))
  const installed = listDependencies(manifest)
  const routes = [...ROUTES].filter(([name]) => installed.includes(name)).map(([, pattern]) => pattern)
  return [
    ...(root.file ? [root.file] : []),
    ...libraryEntriesOf(crate),
    ...sourcesOf(crate, [...named, ...scriptWords, ...pageScripts]),
    ...[...crate.files].filter((file) =>
      routes.some((pattern) => pattern.test(pathInProject(crate.project, file))),
    ),
  ]
}

/** Tests, stories, tools' own files, and everything outside the root folder. */
export function isSupportFile(project: Project, file: string): boolean {
  return (
    isTestFile(project, file) ||
    !isWithin(project.context.disk, project.root.folder, file) ||
    LOADED_BY_TOOLS.test(pathInProject(project, file))
  )
}

/** The files of the crate that the entries lead to, by imports and declarations. */
export function reachedFrom(crate: Crate, context: Context, entries: readonly string[]): Set<string> {
  const reached = new Set(entries)
  for (const file of reached) {
    const { kind, parent, children } = crate.nodeAt(file)
    const imported = listImportedFiles(context, file).map((each) => each.file)
    for (const next of [...imported, ...listFilesOnPaths(context, file)])
      if (next && findCrate(crate, next) === crate) reached.add(next)
    for (const child of children) if (child.kind === 'variant') reached.add(child.location)
    if (kind === 'variant' && parent?.file) reached.add(parent.file)
  }
  return reached
}

/** A path of package.json may be a source or what is built from one, and may have a `*`. */
export function sourcesOf({ project, files }: Crate, paths: readonly string[]): string[] {
  const { context, folder, root } = project
  const { disk } = context
  return paths.flatMap((written) => {
    const path = disk.path.resolve(folder, written)
    if (!written.includes('*'))
      return [path, sourceBehind(context, root, path) ?? path]
        .map((each) => realPathOf(disk, each))
        .filter((each) => files.has(each))
    // Everything below the pattern's folder, or below the source folder that it is built from.
    const fixedPart = disk.path.dirname(`${path.split('*')[0]}_`)
    const segments = disk.path.relative(folder, fixedPart).split(disk.path.sep)
    const folders = [
      disk.path.join(folder, ...segments),
      ...segments.map((_, index) => disk.path.join(root.folder, ...segments.slice(index + 1))),
    ]
    const below = folders.map((each) => [...files].filter((file) => isWithin(context.disk, each, file)))
    const matchesScripts = /\*(\.(d\.)?[cm]?[jt]sx?)?$|\*\//.test(written)
    return matchesScripts ? (below.find((each) => each.length > 0) ?? []) : []
  })
}

function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value]
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(stringsIn) : []
}
