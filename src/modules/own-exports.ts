import { createRequire, isBuiltin } from 'node:module'
import { type Diagnostic, isError } from '../diagnostics/diagnostic'
import { startOf } from '../diagnostics/source'
import { globVisibilityOf, isExported } from '../lower/declaration'
import { type Outline, ownBinding, readOutline, setsExports } from '../outline'
import { type Context, isScript } from '../project'
import { groupBy } from '../support/collections'
import { memoize } from '../support/memoize'
import type { Visibility } from '../syntax/tree'
import { findDeclarations, readDeclarations } from './declarations'
import { identify, isFound } from './identity'
import {
  type Binding,
  type Glob,
  isPending,
  type ModuleDeclarations,
  type ModuleId,
  type ModuleMap,
  type ModuleRef,
  type PendingUse,
  type ResolvedDeclaration,
  resolveItem,
} from './model'

/** What a module exports by itself, by hand or with its templates. Listing it follows no path. */
export interface OwnExports {
  readonly written: ReadonlyMap<string, Binding>
  readonly declared: ReadonlyMap<string, readonly (ResolvedDeclaration | PendingUse)[]>
  readonly writtenStars: readonly Glob[]
  readonly declarations?: ModuleDeclarations
  readonly errors: readonly Diagnostic[]
  /** It may have other names too, which cannot be read. */
  readonly isOpen: boolean
}

export const readOwnExports = memoize((context: Context, id: ModuleId): OwnExports => {
  const declarations = findDeclarations(context, id)
  const exported = (declarations?.items ?? []).filter((item) =>
    isPending(item)
      ? item.bindingName !== undefined && isExported(item.declaration.visibility)
      : item.exported,
  )
  const declared = groupBy(exported, ({ bindingName = '' }) => bindingName)
  const outline = id.kind === 'file' ? readOutline(context, id.path) : undefined
  const ofTemplates = outline && declarations ? readDeclarations(context, outline).diagnostics : []
  const errors = [...(outline?.diagnostics ?? []), ...ofTemplates].filter(isError)
  return {
    written: outline?.exports ?? readWithoutSource(id),
    declared,
    writtenStars: outline?.stars ?? [],
    declarations,
    errors,
    isOpen:
      errors.length > 0 ||
      (outline ? isMadeElsewhere(outline) : id.kind !== 'folder' && !isFound(context, id)),
  }
})

export const listOwnNames = ({ written, declared }: OwnExports): string[] => [
  ...written.keys(),
  ...declared.keys(),
]

/** The file's own export comes before a declaration of that name, and an earlier declaration before a later one. */
export function findOwnExport(map: ModuleMap, id: ModuleId, name: string): Binding | undefined {
  const { written, declared } = readOwnExports(map, id)
  let found = written.get(name)
  for (const item of declared.get(name) ?? []) found ??= resolveItem(map, item)?.exported
  return found
}

/** The declarations of a module that are globs, whether or not it exports them. */
export const listGlobItems = (map: ModuleMap, declarations: ModuleDeclarations): readonly GlobItem[] =>
  map.solver.remember('globs', declarations, () => resolveGlobs(map, declarations, () => true))

/** The globs that a module exports. */
export const listStars = (map: ModuleMap, module: ModuleRef): readonly Glob[] => {
  const { writtenStars, declarations } = readOwnExports(map, identify(map, module))
  if (!declarations) return writtenStars
  return map.solver.remember('stars', declarations, () => [
    ...writtenStars,
    ...resolveGlobs(map, declarations, isExported).map(({ glob }) => glob),
  ])
}

export type GlobItem = ResolvedDeclaration & { readonly glob: Glob }

function resolveGlobs(
  map: ModuleMap,
  { items }: ModuleDeclarations,
  isWanted: (visibility: Visibility) => boolean,
): GlobItem[] {
  return items.flatMap((item) => {
    const visibility = globVisibilityOf(item.declaration)
    return ((visibility && isWanted(visibility) && resolveItem(map, item)) || []) as GlobItem | []
  })
}

/** The members of an inline module that was compiled earlier, or of one of Node's own modules. */
function readWithoutSource(id: ModuleId): ReadonlyMap<string, Binding> {
  if (id.kind === 'property' && id.members) return id.members
  if (id.kind !== 'specifier' || !isBuiltin(id.specifier)) return new Map()
  const span = startOf({ file: id.specifier, text: '' })
  const names = [...Object.keys(createRequire(__filename)(id.specifier) as object), 'default']
  return new Map(names.map((name) => [name, ownBinding(name, span)]))
}

/** A bundler's loader names an asset's members, and Node finds none in CommonJS that builds them as it runs. */
function isMadeElsewhere(outline: Outline): boolean {
  const { isCommonJs, exports: exported, stars, source } = outline
  if (!isScript(source.file)) return !source.file.endsWith('.json')
  if (outline.hasExportAssignment) return true
  const hasNoNames = isCommonJs && exported.size <= 1 && stars.length === 0
  return hasNoNames && setsExports(outline) && !source.text.includes('__esModule')
}
