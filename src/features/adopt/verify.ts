import { ignore, isError } from '../../diagnostics/diagnostic'
import type { Source, Span } from '../../diagnostics/source'
import { quote } from '../../diagnostics/wording'
import { diagnoseFile, expandFile, type Expansion } from '../../emit/expansion'
import { rewriteText } from '../../emit/rewrite'
import { findFile, listExports, type Target } from '../../modules'
import { outlineOf, parseModule, targetIn } from '../../outline'
import type { Context, SpecifierRef } from '../../project'
import type { Layout } from './layout'
import { isErasedType, type Reexport } from './reexports'

/** A barrel with these re-exports converted. */
export interface Draft extends Layout {
  readonly reexports: readonly Reexport[]
  /** The files that it declares, and those of them that become private. */
  readonly declared: ReadonlySet<string>
  readonly hidden: ReadonlySet<string>
  /** The files whose names were listed, and are now taken by `flat`. */
  readonly flattened: ReadonlySet<string>
  readonly hasWildcard: boolean
  readonly isSealed: boolean
  /** The files that were shown to be free to load in another order. */
  readonly reordered: ReadonlySet<string>
}

export interface Objection {
  /** None, if no line of the template is to blame. */
  readonly culprits: readonly Reexport[]
  readonly reason: string
}

/** Expands a draft, and compares it with its original. */
export function findObjections(before: Context, after: Context, draft: Draft): Objection[] {
  const { file, reexportsAt } = draft
  const [old, current] = [expandFile(before, file), expandFile(after, file)]
  const known = new Set(old?.names.bound.map(({ local }) => local))
  const wasReported = new Set(old?.diagnostics.map(({ message }) => message))
  const faults: { span: Span; message: string }[] = [
    ...diagnoseFile(after, file).filter(
      ({ span, message }) => span.source.file === file && !wasReported.has(message),
    ),
    ...(current?.names.bound ?? [])
      .filter(({ local }) => !known.has(local))
      .map(({ local, item }) => ({
        span: item.declaration.span,
        message: `it would change what ${quote(local)} means in this file`,
      })),
  ]
  if (faults.length > 0)
    return faults.map(({ span, message }) => ({ culprits: reexportsAt(span.start), reason: message }))
  if (current?.diagnostics.some(isError))
    return [{ culprits: [], reason: 'a module that it reads has an error' }]
  const textOf = (expansion: Expansion | undefined): string =>
    expansion ? rewriteText(expansion).toString() : draft.before
  const [was, is] = [old, current].map((each) => summarizeModule(before, { file, text: textOf(each) }, draft))
  return current && was === is
    ? []
    : [{ culprits: [], reason: 'a declaration would not load or export the same' }]
}

/** What plain code loads, in order, and what it exports. Equal for two texts that mean the same. */
function summarizeModule(
  context: Context,
  source: Source,
  { flattened, reordered }: Draft,
): string | undefined {
  const program = parseModule(source, ignore)?.program
  if (!program) return undefined
  const { imports, exports: exported, stars, locals } = outlineOf(source, program)
  const keyOf = (module: SpecifierRef): string => findFile(context, module) ?? module.specifier
  const isType = (target: Target): boolean => isErasedType(context, source, target)
  const loads = imports.flatMap(({ module, kind, isTypeOnly, names }) => {
    const isDropped =
      isTypeOnly ||
      (names.length > 0 && names.every((each) => each.isTypeOnly || isType(targetIn(module, each.name))))
    return kind === 'static' && !isDropped ? keyOf(module) : []
  })
  const spelledOut = stars
    .filter(({ module }) => flattened.has(keyOf(module)))
    .flatMap(({ module }) =>
      listExports(context, module).flatMap(({ name, isTypeOnly }) =>
        name === 'default' ? [] : { name, target: targetIn(module, name), isTypeOnly },
      ),
    )
  const names = [...exported.values(), ...spelledOut].map(({ name, target, isTypeOnly }) => {
    const meant =
      target.kind === 'local'
        ? [target.name, locals.has(target.name)]
        : [keyOf(target.module), 'name' in target ? target.name : '*']
    return JSON.stringify([name, meant, isTypeOnly || isType(target)])
  })
  const globs = new Set(
    stars.flatMap(({ module, isTypeOnly }) =>
      flattened.has(keyOf(module)) ? [] : `${isTypeOnly} ${keyOf(module)}`,
    ),
  )
  const order = [...new Set(loads)]
  const fixed = order.filter((file) => !reordered.has(file))
  return JSON.stringify([fixed, order.sort(), names.sort(), [...globs].sort()])
}
