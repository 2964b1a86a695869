import { compareCodePoints } from '../support/text'
import type { Name } from '../syntax/tree'
import type { Context } from './context'
import { isGenerated, isTestOrStory, isTypesOnly, segmentsOf } from './file-names'
import { hasPartsInOrder } from './glob'
import { findInFolder, type Found } from './find-module'
import { enterFolder, type Folder } from './folder'

export interface Match {
  readonly name: string
  readonly found: Found
}

/** The modules that `*` or a name with `*` in it stands for, in the first folder that has its path. */
export function matchPattern(
  context: Context,
  folders: readonly Folder[],
  pattern: Name,
): Match[] | undefined {
  const segments = segmentsOf(pattern.text)
  const last = segments.pop() ?? '*'
  for (const start of folders) {
    const places = segments.reduce(
      (current, segment) => current.flatMap((place) => enterMatching(context, place, segment)),
      [{ folder: start, prefix: '' }],
    )
    if (places.length === 0) continue
    return places
      .flatMap(({ folder, prefix }) =>
        matchInFolder(context, folder, last).map(({ name, found }) => ({ name: prefix + name, found })),
      )
      .filter(
        ({ found }) =>
          pattern.quoted || !/\.json$|\.config\./.test(context.disk.path.basename(found.module.path)),
      )
      .sort((left, right) => compareCodePoints(left.name, right.name))
  }
  return segments.some((segment) => segment.includes('*')) ? [] : undefined
}

interface MatchedFolder {
  readonly folder: Folder
  readonly prefix: string
}

function enterMatching(
  { disk }: Context,
  { folder, prefix }: MatchedFolder,
  segment: string,
): MatchedFolder[] {
  const names = segment.includes('*')
    ? [...folder.folders.keys()].filter((name) => !isHiddenFolder(name) && matches(segment, name))
    : [segment]
  return names.flatMap((name) => {
    const next = enterFolder(disk, folder, name)
    return next ? [{ folder: next, prefix: `${prefix}${name}/` }] : []
  })
}

function matchInFolder(context: Context, folder: Folder, pattern: string): Match[] {
  const { basename, extname } = context.disk.path
  const modules = [
    ...folder.modules.keys(),
    ...[...folder.folders.keys()].filter((name) => !isHiddenFolder(name)),
  ]
  // Only a pattern that spells out an extension, as "*.svg" does, takes whole file names.
  const files = [...folder.files.keys()].filter(
    (name) => name.includes('.') && extname(name) === extname(`_${pattern}`),
  )
  return [...new Set([...modules, ...files])].flatMap((name) => {
    // A folder's index is the folder's own module, not one of the modules in it.
    const found =
      name !== 'index' &&
      !name.startsWith('.') &&
      matches(pattern, name) &&
      findInFolder(context, folder, name)
    return found &&
      !isTypesOnly(found.module.path) &&
      !isGenerated(found.module.path) &&
      !isTestOrStory(basename(found.module.path))
      ? [{ name, found }]
      : []
  })
}

export const isHiddenFolder = (name: string): boolean =>
  name.startsWith('.') || name === 'node_modules' || /^__.*__$/.test(name)

/** Only `*` is special, which no glob library offers. */
const matches = (pattern: string, name: string): boolean => hasPartsInOrder(name, pattern.split('*'))
