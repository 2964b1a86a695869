import type * as t from '@babel/types'
import type { Linter } from 'eslint'
import { lineStartsOf } from '../../diagnostics/source'
import { findExport, listExports } from '../../modules'
import { readOutline, readProgram, readSpecifiers, spanOf, specifierIn } from '../../outline'
import { type Context, importedBy } from '../../project'

/** The rules of eslint-plugin-import, of its fork, and of eslint-plugin-n. */
export const IMPORT_RULE = /^(import|import-x|i|n|node)\/([\w-]+)$/

/** The macro's import and a sidecar's line are gone from the built code, so where they lead is no fault. */
const OF_ERASED_LINE =
  /^(no-(extraneous|unpublished|missing)-\w+|no-unresolved|no-named-as-default(-member)?|default|export|extensions|order)$/

/** Whether a rule about imports reports only because it cannot see what a template does. */
export function isImportAlarm(
  context: Context,
  file: string,
  { ruleId, line, column, message }: Linter.LintMessage,
): boolean {
  const rule = IMPORT_RULE.exec(ruleId ?? '')?.[2]
  if (!rule) return false
  const { source, macro } = readOutline(context, file)
  const offset =
    (lineStartsOf(source)[line - 1] ?? 0) +
    column -
    1 +
    Number(line === 1 && source.text.startsWith('\ufeff'))
  const isAt = (node: t.Node): boolean =>
    spanOf(source, node).start <= offset && offset < spanOf(source, node).end
  if ([...macro.imports, ...macro.sidecars].some(isAt)) return OF_ERASED_LINE.test(rule)
  if (rule === 'order') {
    // The gap between two imports is reported on the first.
    const body = macro.program?.body ?? []
    const isAbove = macro.imports.some((node) => node === body[body.findIndex(isAt) + 1])
    return /`moddef\.macro`/.test(message) || (isAbove && message.includes('empty line'))
  }
  if (!/^(named|default|namespace|export)$/.test(rule)) return false

  const body = readProgram(context, file)?.body ?? []
  const [, member, namespace] = /^'(.+)' not found in imported namespace '(.+)'/.exec(message) ?? []
  const binds = (node: t.Node): boolean =>
    readSpecifiers(source, node).some(({ alias }) => alias === namespace)
  const statement = body.find(namespace ? binds : isAt)
  const specifier = statement && specifierIn(statement)
  if (!specifier) return false
  const module = importedBy(file, specifier)
  if (/^No (named exports|exported names) found/.test(message)) return listExports(context, module).length > 0
  const taken = readSpecifiers(source, statement).find(
    ({ span }) => span.start <= offset && offset < span.end,
  )
  const name = member ?? (rule === 'export' ? undefined : taken?.name)
  return name !== undefined && findExport(context, module, name) !== undefined
}
