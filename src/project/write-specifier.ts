import { withForwardSlashes } from '../support/text'
import { type Context, folderOf } from './context'
import { isScript, isTypesOnly, parseFileName, withOutputExtension } from './file-names'
import { findInFolder } from './find-module'
import { listFolder } from './folder'
import { nearestManifest } from './manifest'
import type { FileModule, ImportedModule, Module } from '../modules/model'
import { type ExtensionStyle, optionsFor } from './options'
import { isRelative, realPathOf } from './resolve-specifier'

export interface Specifier {
  readonly text: string
  /** It takes `with { type: 'json' }`. */
  readonly isJson: boolean
}

/** How a file's imports are written: in a way that its host will load. */
export function specifierWriterFor(context: Context, importer: string): (module: Module) => Specifier {
  const { disk, caller } = context
  const folder = folderOf(context, importer)
  const isInEsPackage = nearestManifest(disk, folder)?.fields.type === 'module' && !/\.c[jt]s$/.test(importer)
  const isNative = isInEsPackage || /\.m[jt]s$/.test(importer)
  const isCompiledToFiles = caller.name === '@babel/cli'
  const withExtension = isCompiledToFiles ? 'output' : 'source'
  const { extension = 'auto' } = optionsFor(context, folder).options
  const style = extension !== 'auto' ? extension : isNative ? withExtension : 'none'

  function relativeTo(path: string): string {
    // Other files are read by their real paths, so under a linked folder the short way may start there.
    const [way = ''] = [...new Set([folder, realPathOf(disk, folder)])]
      .map((start) => withForwardSlashes(disk.path.relative(start, path)))
      .sort((left, right) => left.split('../').length - right.split('../').length)
    // Not every host takes a bare `.` or `..` for a folder's index.
    const relative = /^(\.\.\/)*(\.\.)?$/.test(way) ? `${way}/index`.replace(/^\//, '') : way
    return relative.startsWith('../') ? relative : `./${relative}`
  }

  /** A path may lead through a specifier that another file wrote. */
  function rebased({ specifier, importer: writer }: ImportedModule): string {
    const from = folderOf(context, writer)
    return from === folder || !isRelative(specifier) ? specifier : relativeTo(disk.path.join(from, specifier))
  }

  return (module) => {
    if (module.kind === 'inline' || module.kind === 'nested')
      throw new Error(`the module ${module.name} has no specifier`)
    if (module.kind === 'imported')
      return { text: rebased(module), isJson: isNative && module.specifier.endsWith('.json') }
    const needsExtension = /\.[cm][jt]s$/.test(module.path)
    const path = pathToWrite(context, module, style === 'none' && needsExtension ? withExtension : style)
    const relative = relativeTo(path)
    // Node reads a specifier as a URL.
    const text = isNative && isCompiledToFiles ? relative.replace(/[%#?]/g, encodeURIComponent) : relative
    return {
      text,
      isJson: (isNative || style !== 'none') && path.endsWith('.json'),
    }
  }
}

function pathToWrite(context: Context, module: FileModule, style: ExtensionStyle): string {
  const { path } = module
  if (!isScript(path)) return path
  if (style === 'none' || module.hasVariants) return shortestPath(context, module)
  return style === 'output' || isTypesOnly(path) ? withOutputExtension(path) : path
}

/** Drops the extension and `/index`, as far as the rest still leads to the same file. */
function shortestPath(context: Context, { path, hasVariants }: FileModule): string {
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
