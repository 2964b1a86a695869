import { mentionsMacro, readOutline, setsExports } from '../../outline'
import { type Context, digestOf, isScript } from '../../project'

/**
 * A digest of all that a barrel can learn from a plain ES module, which most edits leave as it is. Other files have
 * none, so any edit to them counts.
 */
export function interfaceOf(context: Context, file: string): string | undefined {
  if (!isScript(file) || mentionsMacro(context.disk, file)) return undefined
  const outline = readOutline(context, file)
  const { source, isCommonJs, compiledModules, diagnostics, stars } = outline
  if (!source.text || isCommonJs || setsExports(outline) || compiledModules || diagnostics.length > 0)
    return undefined
  const names = Array.from(outline.exports.values(), (each) => [
    each.name,
    each.target,
    each.isTypeOnly,
    each.isAmbient ?? false,
  ])
  return digestOf(JSON.stringify([names, stars.map(({ module, isTypeOnly }) => [module, isTypeOnly])]))
}
