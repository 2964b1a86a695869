import { type Expansion, statementsOf } from '../../emit/expansion'
import type { Statement } from '../../emit/statement'
import { findExports, identify, listExports, type ModuleRef } from '../../modules'
import type { Import, Outline } from '../../outline'
import { type Context, importedBy, type SpecifierRef } from '../../project'

// What a module loads as it starts, for both ways of loading on demand.

export const specifierLoadedBy = (statement: Statement): string | undefined =>
  statement.kind !== 'lazy' && 'from' in statement && !statement.isTypeOnly ? statement.from?.text : undefined

export const isBare = (statement: Statement): boolean =>
  statement.kind === 'import' && statement.names.length === 0

/** `import './a'`, as written by hand. */
export const isBareImport = ({ statement, names, isTypeOnly, isReexport }: Import): boolean =>
  statement !== undefined && !isTypeOnly && !isReexport && names.length === 0

/** The names that a module has at run time. */
export const listValueNames = (context: Context, module: ModuleRef): string[] =>
  listExports(context, module)
    .map(({ name }) => name)
    .filter((name) =>
      findExports(context, module, name).some(({ isTypeOnly, isAmbient }) => !isTypeOnly && !isAmbient),
    )

/** The modules that a file loads for their effects: those marked `eager`, and those of which it takes nothing. */
export function listEffects(context: Context, outline: Outline, expansion?: Expansion): SpecifierRef[] {
  const marked = new Set(
    expansion?.scope.allItems.flatMap(({ declaration, module }) =>
      declaration.attributes.eager ? identify(context, module) : [],
    ),
  )
  const declared = (expansion ? statementsOf(expansion) : []).flatMap((statement) => {
    const specifier = specifierLoadedBy(statement)
    const module = specifier === undefined ? undefined : importedBy(outline.source.file, specifier)
    const isEffect =
      module && (isBare(statement) || (marked.size > 0 && marked.has(identify(context, module))))
    return isEffect ? { module, start: statement.span.start } : []
  })
  const byHand = outline.imports
    .filter(isBareImport)
    .map(({ module, span }) => ({ module, start: span.start }))
  return [...declared, ...byHand].sort((left, right) => left.start - right.start).map(({ module }) => module)
}
