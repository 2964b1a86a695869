import type { Context } from './context'
import { isComponent, isScript } from './file-names'
import { relativePath } from './file-system'
import { folderAround, listFolder } from './folder'
import { globFiles, hasPartsInOrder } from './glob'
import { listPlaces } from './resolve-specifier'
import { GAP } from './static-values'

/** Vite's globs, webpack's context, or a specifier with gaps. */
export type FilePattern =
  | { readonly globs: readonly string[]; readonly base?: string }
  | { readonly folder: string; readonly isRecursive: boolean; readonly filter?: RegExp }
  | { readonly template: string }

export const findExactFile = ({ disk }: Context, path: string): string | undefined =>
  folderAround(disk, path)?.files.get(disk.path.basename(path).normalize())

/** Specifiers for the code that a pattern stands for, and the patterns whose folder cannot be found. */
export function matchFilePattern(
  context: Context,
  importer: string,
  pattern: FilePattern,
): { files: string[]; unresolved: string[] } {
  const { disk } = context
  const unresolved: string[] = []
  function findFolder(written: string, rest: string): string | undefined {
    const folder = listPlaces(context, importer, `${written.replace(/\/$/, '')}/_`)
      .map((each) => disk.path.dirname(each))
      .find((each) => listFolder(disk, each) && disk.path.dirname(each) !== each)
    if (!folder) unresolved.push(`${written.replace(/\/$/, '')}/${rest}`)
    return folder
  }

  function matchGlob(glob: string, base = '.'): string[] {
    const whole = /^(\*\*|\.\.?\/)/.test(glob) ? `${base}/${glob}`.replace(/^\.\/\*\*/, '/**') : glob
    const [, fixed = '', rest = whole] = /^([^*?{([]*\/)(.*)$/s.exec(whole) ?? []
    const folder = findFolder(fixed, rest)
    return folder ? globFiles(disk, [rest], folder) : []
  }

  /** webpack tries a context's filter on each request that leads to a file. */
  function matchBelow(written: string, glob: string, fits: (request: string) => boolean): string[] {
    const folder = findFolder(written, '*')
    return (folder ? globFiles(disk, [glob], folder) : []).filter((file) => {
      const request = relativePath(disk, folder ?? '', file)
      const short = request.replace(/\.\w+$/, '')
      return [request, short, short.replace(/\/index$/, '')].some(fits)
    })
  }

  function match(): string[] {
    if ('folder' in pattern)
      return matchBelow(
        pattern.folder,
        pattern.isRecursive ? '**' : '*',
        (each) => pattern.filter?.test(`./${each}`) ?? true,
      )
    if ('template' in pattern) {
      const [, fixed = '', rest = ''] =
        /^([^\0]*\/)(.*)$/s.exec(pattern.template.replace(/\?[^/]*$/, '')) ?? []
      // In TypeScript a specifier names the compiled file.
      const parts = rest.replace(/\.[cm]?jsx?$/, '').split(GAP)
      return matchBelow(fixed, '**', (each) => hasPartsInOrder(each, parts))
    }
    const matchAll = (globs: readonly string[]): string[] =>
      globs.flatMap((each) => matchGlob(each, pattern.base))
    const excluded = new Set(
      matchAll(pattern.globs.flatMap((each) => (each.startsWith('!') ? each.slice(1) : []))),
    )
    return matchAll(pattern.globs.filter((each) => !each.startsWith('!'))).filter(
      (file) => !excluded.has(file),
    )
  }

  const files = match().filter((file) => file !== importer && (isScript(file) || isComponent(file)))
  const from = disk.path.dirname(importer)
  return { files: files.map((file) => `./${relativePath(disk, from, file)}`), unresolved }
}
