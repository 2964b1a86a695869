import type { Context } from '../../project/context'
import { isScript } from '../../project/file-names'
import { digestOf } from '../../project/inputs'
import { readOutline, setsExports } from '../../outline/outline'
import { mentionsMacro } from '../../outline/read-source'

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
  const names = Array.from(outline.exports.values(), ({ name, target, isTypeOnly, isAmbient = false }) => [
    name,
    target,
    isTypeOnly,
    isAmbient,
  ])
  return digestOf(JSON.stringify([names, stars.map(({ module, isTypeOnly }) => [module, isTypeOnly])]))
}
