import { isBuiltin } from 'node:module'
import { collectDiagnostics, type Diagnostic, isError, warning } from '../../diagnostics/diagnostic'
import { quote } from '../../diagnostics/wording'
import { type Crate, findFile } from '../../modules'
import { type Import, PACKAGE_NAME, readImporter } from '../../outline'
import {
  ancestorsOf,
  type Context,
  DEPENDENCY_FIELDS,
  findWorkspace,
  isInstalled,
  isKnownExternal,
  isRelative,
  listDependencies,
  packageNameOf,
  readManifest,
} from '../../project'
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
export const explainUnresolvedIn = (
  context: Context,
  file: string,
  imports = listUnresolved(context, file),
): Diagnostic[] =>
  imports.flatMap(({ module: { specifier }, kind, span }) => {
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
