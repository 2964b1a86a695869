import { ignore } from '../../diagnostics/diagnostic'
import type { Source } from '../../diagnostics/source'
import type { Context } from '../../project/context'
import { isTypeScript } from '../../project/file-names'
import { importedBy, type Module, type Target, targetIn } from '../../modules/model'
import { bindingTo, originOf } from '../../modules/origin'
import { outlineOf } from '../../outline/outline'
import { parseModule } from '../../outline/parse-module'
import { fileOf } from '../../project/resolve-specifier'
import { compareCodePoints } from '../../support/text'

/** What plain code loads, in order, and what it exports. Equal for two texts that mean the same. */
export function meaningOf(context: Context, source: Source): string | undefined {
  const program = parseModule(source, ignore)?.program
  if (!program) return undefined
  const { imports, exports: exported, stars, locals } = outlineOf(source, program)
  const keyOf = (module: Module): string =>
    fileOf(context, module) ?? (module.kind === 'imported' ? module.specifier : '')
  const isType = (target: Target): boolean =>
    isTypeScript(source.file) && target.kind === 'member' && originOf(context, bindingTo(target)).isTypeOnly
  const loads = imports.flatMap(({ specifier, kind, isTypeOnly, names }) => {
    const module = importedBy(source, specifier)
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
  return JSON.stringify([
    [...new Set(loads)],
    names.sort(compareCodePoints),
    [...globs].sort(compareCodePoints),
  ])
}
