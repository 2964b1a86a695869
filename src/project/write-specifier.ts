import { getOrCreate } from '../support/collections'
import { type Context, folderOf, realPathOf } from './context'
import { isScript, isTypesOnly, parseFileName, withOutputExtension } from './file-names'
import { relativePath } from './file-system'
import { type FileRef, findInFolder } from './find-module'
import { listFolder } from './folder'
import { nearestManifest } from './manifest'
import { type ExtensionStyle, optionsFor } from './options'
import { isRelative, type SpecifierRef } from './resolve-specifier'

export interface Specifier {
  readonly text: string
  /** It takes `with { type: 'json' }`. */
  readonly isJson: boolean
}

/** How a file's imports are written: in a way that its host will load. */
export function specifierWriterFor(
  context: Context,
  importer: string,
): (module: FileRef | SpecifierRef) => Specifier {
  const { disk, build } = context
  const folder = folderOf(context, importer)
  const isInEsPackage = nearestManifest(disk, folder)?.fields.type === 'module' && !/\.c[jt]s$/.test(importer)
  const isNative = isInEsPackage || /\.m[jt]s$/.test(importer)
  const isCompiledToFiles = build.caller.name === '@babel/cli'
  const withExtension = isCompiledToFiles ? 'output' : 'source'
  const { extension = 'auto' } = optionsFor(context, folder).options
  const style = extension !== 'auto' ? extension : isNative ? withExtension : 'none'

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

  function write(module: FileRef | SpecifierRef): Specifier {
    if (module.kind === 'specifier')
      return { text: rebased(module), isJson: isNative && module.specifier.endsWith('.json') }
    const needsExtension = /\.[cm][jt]s$/.test(module.path)
    const path = pathToWrite(context, module, style === 'none' && needsExtension ? withExtension : style)
    const relative = relativeTo(path)
    // Node reads a specifier as a URL.
    const text = isNative && isCompiledToFiles ? relative.replace(/[%#?]/g, encodeURIComponent) : relative
    return { text, isJson: (isNative || style !== 'none') && path.endsWith('.json') }
  }

  const written = new Map<unknown, Specifier>()
  return (module) => getOrCreate(written, module, () => write(module))
}

function pathToWrite(context: Context, module: FileRef, style: ExtensionStyle): string {
  const { path } = module
  if (!isScript(path)) return path
  if (style === 'none' || module.hasVariants) return shortestPath(context, module)
  return style === 'output' || isTypesOnly(path) ? withOutputExtension(path) : path
}

/** Drops the extension and `/index`, as far as the rest still leads to the same file. */
function shortestPath(context: Context, { path, hasVariants }: FileRef): string {
  const { basename, dirname, join } = context.disk.path
  const parsed = parseFileName(basename(path))
  if (!parsed) return path
  if (parsed.platform && !hasVariants) return path.slice(0, -parsed.extension.length)
  const leadsToModule = (candidate: string): boolean => {
    const folder = listFolder(context.disk, dirname(candidate))
    const found = folder && findInFolder(context, folder, basename(candidate).normalize())
    return found?.module.path === path && (hasVariants || !found.module.hasVariants)
  }
  const candidates = [
    ...(parsed.module === 'index' ? [dirname(path)] : []),
    join(dirname(path), parsed.module),
  ]
  return candidates.find(leadsToModule) ?? path
}
