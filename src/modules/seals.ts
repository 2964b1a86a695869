import type { Diagnostic } from '../diagnostics/diagnostic'
import {
  ancestorsOf,
  type Context,
  enterPath,
  findModule,
  type Folder,
  listSiblings,
  matchPattern,
  namesIn,
  realPathOf,
  segmentsOf,
} from '../project'
import { memoize } from '../support/memoize'
import type { Name } from '../syntax/tree'
import { findDeclarations } from './declarations'
import { explainUnmatched } from './exceptions'
import type { ModuleDeclarations } from './model'
import type { ModuleNode, Seal } from './tree'

/** The real paths of the files and folders that a module's `#![sealed]` leaves importable. */
export const readSealExceptions = memoize((context: Context, { seals, search }: ModuleDeclarations) => {
  const { disk } = context
  const paths = new Set<string>()
  const diagnostics: Diagnostic[] = []
  for (const exception of search.folders.length > 0 ? seals.flatMap(({ exceptions }) => exceptions) : []) {
    const found = listPathsOf(context, search.folders, exception)
    for (const path of found) paths.add(realPathOf(disk, path))
    const above = segmentsOf(exception.text).slice(0, -1)
    const listNames = (): string[] =>
      search.folders
        .flatMap((folder) => enterPath(disk, folder, above) ?? [])
        .flatMap((folder) => namesIn(folder).map((name) => [...above, name].join('/')))
    if (found.length === 0) diagnostics.push(explainUnmatched(exception, listNames))
  }
  return { paths, diagnostics }
})

function listPathsOf(context: Context, folders: readonly Folder[], name: Name): string[] {
  const { disk } = context
  const segments = segmentsOf(name.text).filter(Boolean)
  if (segments.length === 0) return []
  const found = name.text.includes('*')
    ? (matchPattern(context, folders, name) ?? []).map((match) => match.found)
    : [findModule(context, folders, name.text)].filter((each) => each !== undefined)
  return [
    // A platform's variants are one module.
    ...found.flatMap(({ module: { path, hasVariants } }) =>
      hasVariants ? listSiblings(disk, path).map((sibling) => sibling.path) : path,
    ),
    ...folders.flatMap((folder) => enterPath(disk, folder, segments)?.path ?? []),
  ]
}

/** The seals of a new node of the tree. An undeclared module answers to the nearest seal above it. */
export function sealsBelow(
  context: Context,
  parent: ModuleNode,
  { kind, location, declared }: Pick<ModuleNode, 'kind' | 'location' | 'declared'>,
): Pick<ModuleNode, 'sealAbove' | 'sealedBy'> {
  const { sealedBy: inherited = [] } = parent
  if (kind === 'variant') return { sealedBy: inherited }
  const nearest = findSeal(context, parent) ?? parent.sealAbove
  const applies = ({ exceptions }: Seal): boolean =>
    exceptions.size === 0 || ![...ancestorsOf(context.disk, location)].some((path) => exceptions.has(path))
  const sealAbove = nearest && applies(nearest) ? nearest : undefined
  const kept = inherited.filter(applies)
  return {
    sealAbove,
    sealedBy: sealAbove && !declared && kept[0] !== sealAbove ? [sealAbove, ...kept] : kept,
  }
}

const findSeal = memoize((context: Context, scope: ModuleNode): Seal | undefined => {
  const declarations = findDeclarations(context, scope.id)
  const declaration = declarations?.seals[0]
  return declaration && { declaration, scope, exceptions: readSealExceptions(context, declarations).paths }
})
