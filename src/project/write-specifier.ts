import { getOrCreate } from '../support/collections'
import { type Context, folderOf, realPathOf } from './context'
import {
  isScript,
  isTypeScript,
  isTypesOnly,
  parseFileName,
  SCRIPT_EXTENSIONS,
  withOutputExtension,
} from './file-names'
import { relativePath } from './file-system'
import { type FileRef, findInFolder } from './find-module'
import { folderAround, listFolder } from './folder'
import { areNamesakes, askHost } from './host-resolution'
import { nearestManifest } from './manifest'
import { optionsFor } from './options'
import { isRelative, type SpecifierRef } from './resolve-specifier'

export interface Specifier {
  readonly text: string
  /** It takes `with { type: 'json' }`. */
  readonly isJson: boolean
}

/** Some host tries each of these for a specifier without an extension, and the hosts differ on the order. */
const TRIED_BY_HOSTS = ['', ...SCRIPT_EXTENSIONS, '.json', '.node', '.wasm', '.vue', '.svelte']

/** How a file's imports are written: in a way by which its host loads the very file that the macro found. */
export function specifierWriterFor(
  context: Context,
  importer: string,
): (module: FileRef | SpecifierRef) => Specifier {
  const { disk, build } = context
  const { caller, output } = build
  const folder = folderOf(context, importer)
  const isInEsPackage = nearestManifest(disk, folder)?.fields.type === 'module' && !/\.c[jt]s$/.test(importer)
  const isEsModule = isInEsPackage || /\.m[jt]s$/.test(importer) || output?.extension === '.mjs'
  const isNative = isEsModule || caller.name === 'node'
  const isCompiledToFiles = output !== undefined || caller.name === '@babel/cli'
  const withExtension = isCompiledToFiles ? 'output' : 'source'
  const { extension = 'auto' } = optionsFor(context, folder).options
  const style = extension !== 'auto' && caller.name !== 'node' ? extension : isNative ? withExtension : 'none'

  function relativeTo(path: string): string {
    // Other files are read by their real paths, so under a linked folder the short way may start there.
    const [way = ''] = [...new Set([folder, realPathOf(disk, folder)])]
      .map((start) => relativePath(disk, start, path))
      .sort((left, right) => left.split('../').length - right.split('../').length)
    // Not every host takes a bare `.` or `..` for a folder's index.
    const relative = /^(\.\.\/)*(\.\.)?$/.test(way) ? `${way}/index`.replace(/^\//, '') : way
    return relative.startsWith('../') ? relative : `./${relative}`
  }

  /** A path may lead through a specifier that another file wrote. */
  function rebased({ specifier, importer: writer }: SpecifierRef): string {
    const from = folderOf(context, writer)
    return from === folder || !isRelative(specifier) ? specifier : relativeTo(disk.path.join(from, specifier))
  }

  function isFoundByHost(short: string, { path, hasVariants }: FileRef): boolean {
    // Node adds only `.js` to a specifier.
    if (isCompiledToFiles)
      return !output || extension !== 'auto' || outputPathOf(context, path).endsWith('.js')
    const answer = askHost(context, { importer, specifier: relativeTo(short) }, path, true)
    if (answer === undefined || answer === realPathOf(disk, path)) return true
    return answer !== null && (hasVariants || !areNamesakes(context, answer, realPathOf(disk, path)))
  }

  function pathToWrite(module: FileRef): string {
    const { path } = module
    if (!isScript(path)) return path
    const hostPicks = module.hasVariants && caller.name !== 'node'
    const mayBeShort = hostPicks || (style === 'none' && !/\.[cm][jt]s$/.test(path))
    const short = mayBeShort ? shortestPath(context, module) : undefined
    if (short && (isTypesOnly(path) || isFoundByHost(short, module))) return short
    const isOutput = (style === 'none' ? withExtension : style) === 'output'
    return isOutput || isTypesOnly(path) ? outputPathOf(context, path) : path
  }

  function write(module: FileRef | SpecifierRef): Specifier {
    if (module.kind === 'specifier')
      return { text: rebased(module), isJson: isNative && module.specifier.endsWith('.json') }
    const path = pathToWrite(module)
    // Node reads an import's specifier as a URL, and `require` takes it for a path.
    const isUrl =
      caller.name === 'node' ? isEsModule || caller.supportsStaticESM : isNative && isCompiledToFiles
    const text = isUrl ? relativeTo(path).replace(/[%#?]/g, encodeURIComponent) : relativeTo(path)
    return { text, isJson: (isNative || style !== 'none') && path.endsWith('.json') }
  }

  const written = new Map<unknown, Specifier>()
  return (module) => getOrCreate(written, module, () => write(module))
}

/** What a script is called once it is compiled. One that the host passes over can only be copied. */
export function outputPathOf({ build: { output }, disk }: Context, file: string): string {
  if (!output || isTypesOnly(file)) return withOutputExtension(file)
  const own = disk.path.extname(file)
  const isCompiled = output.compiles?.includes(own) ?? true
  if (!isCompiled) return isTypeScript(file) ? withOutputExtension(file) : file
  return file.slice(0, -own.length) + (output.extension ?? own)
}

/** Drops the extension and `/index`, as far as the rest can lead to no other file. */
function shortestPath(context: Context, { path, hasVariants }: FileRef): string | undefined {
  const { disk } = context
  const { basename, dirname, join } = disk.path
  const parsed = parseFileName(basename(path))
  if (!parsed) return undefined
  if (parsed.platform && !hasVariants) return path.slice(0, -parsed.extension.length)
  const stem = join(dirname(path), parsed.module)
  const hasRival = (candidate: string): boolean => {
    const files = listFolder(disk, dirname(candidate))?.files
    const name = basename(candidate).normalize()
    return TRIED_BY_HOSTS.some((extension) => (files?.get(name + extension) ?? path) !== path)
  }
  const leadsToModule = (candidate: string): boolean => {
    const folder = listFolder(disk, dirname(candidate))
    const found = folder && findInFolder(context, folder, basename(candidate).normalize())
    return found?.module.path === path && (hasVariants || (!found.module.hasVariants && !hasRival(candidate)))
  }
  if (!leadsToModule(stem)) return undefined
  // A folder's package.json may name another file as its main one.
  const isFolders = parsed.module === 'index' && !folderAround(disk, path)?.files.has('package.json')
  return isFolders && leadsToModule(dirname(path)) ? dirname(path) : stem
}
