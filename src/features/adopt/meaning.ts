import { ignore } from '../../diagnostics/diagnostic'
import type { Source } from '../../diagnostics/source'
import { findDefinition, findFile, type Target } from '../../modules'
import { outlineOf, parseModule, targetIn } from '../../outline'
import { type Context, isTypeScript, type SpecifierRef } from '../../project'

/** What plain code loads, in order, and what it exports. Equal for two texts that mean the same. */
export function summarizeModule(context: Context, source: Source): string | undefined {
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
  const names = [...exported.values()].map(({ name, target, isTypeOnly }) => {
    const meant =
      target.kind === 'local'
        ? [target.name, locals.has(target.name)]
        : [keyOf(target.module), 'name' in target ? target.name : '*']
    return JSON.stringify([name, meant, isTypeOnly || isType(target)])
  })
  const globs = new Set(stars.map(({ module, isTypeOnly }) => `${isTypeOnly} ${keyOf(module)}`))
  return JSON.stringify([[...new Set(loads)], names.sort(), [...globs].sort()])
}

/** TypeScript drops a name that is only a type, marked so or not. */
export const isErasedType = (context: Context, { file }: Source, target: Target): boolean =>
  isTypeScript(file) && target.kind === 'member' && findDefinition(context, target)?.isTypeOnly === true
