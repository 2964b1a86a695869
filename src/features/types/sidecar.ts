import { literal } from '../../emit/text-style'
import { moduleAt } from '../../project'
import type { Barrel, CheckedProject } from './barrel'
import { guardStatement, printWitnesses, unchecked } from './checked-source'
import { environmentFileOf, type Form, HEADER } from './generated-files'
import { listStarredFiles, predictMerge, settleClashes } from './stars'
import { printPublic, printUnchecked, typesSpecifier, TypingsFile } from './typings-file'

/** The text of `index.moddef.ts`: plain exports, which every reader of the barrel follows. */
export function printSidecar(checked: CheckedProject, barrel: Barrel, form: Form): string {
  const { context, tsconfig, barrels, project } = checked
  const folder = context.disk.path.dirname(barrel.file)
  const isSource = form === 'source'
  const typings = new TypingsFile(context, folder, tsconfig, { isSource, isPublished: isSource })
  const clashing = barrel.visible.filter(({ name }) => predictMerge(context, barrel, name) === 'clashes')
  const named = [...barrel.named, ...clashing]
  if (!isSource) return printUnchecked(typings, printPublic(typings, barrel, named))

  const body = printPublic(typings, barrel, [...named, ...settleClashes(context, { ...barrel, named })])
  // The private names of barrels below may clash in the stars, in this package's own program alone.
  const hasLeaks =
    [...barrels.values()].some(({ leaked }) => leaked.length > 0) &&
    [...listStarredFiles(context, barrel.file)].some(
      (file) => file !== barrel.file && barrels.get(file)?.leaked.length,
    )
  const guard = (statement: string): string =>
    hasLeaks && statement.startsWith('export * from')
      ? unchecked(statement)
      : guardStatement(typings, statement)

  // The names that the barrel itself uses are in moddef-env.d.ts, which another package's program would not include.
  const used = new TypingsFile(context, folder, tsconfig, { isSource })
  for (const { target } of barrel.bound)
    if (target.kind !== 'local' && (target.module.kind === 'file' || target.module.kind === 'specifier'))
      used.specifierOf(target.module, target.kind === 'member' ? target.name : undefined)
  for (const { module } of hasLeaks ? barrel.stars : []) used.specifierOf(module)
  const environment = literal(typesSpecifier(context, folder, moduleAt(environmentFileOf(project, form))))
  const needsEnvironment = barrel.visible.length > 0 || barrel.named.some(({ name }) => name === 'default')
  const link = needsEnvironment ? [unchecked(`type _Environment = typeof import(${environment})`)] : []

  const head = [...printWitnesses(used), ...typings.preamble.map(guard), ...link]
  return [
    ...HEADER,
    ...head,
    ...(head.length > 0 ? [''] : []),
    ...(body.length > 0 ? body.map(guard) : ['export {}']),
    '',
  ].join('\n')
}
