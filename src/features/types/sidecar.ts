import { literal } from '../../emit/text-style'
import { type Binding, type Glob, hasSpecifier } from '../../modules'
import { moduleAt } from '../../project'
import { memoize } from '../../support/memoize'
import type { Barrel, CheckedProject } from './barrel'
import { guardStatement, printWitnesses, unchecked } from './checked-source'
import { environmentFileOf, type Form, HEADER } from './generated-files'
import { listStarredFiles, predictMerge, settleClashes } from './stars'
import { printExports, printPublic, printUnchecked } from './print-exports'
import { typesSpecifier, TypingsFile } from './typings-file'

/** The names that barrels use themselves. moddef-env declares those again, and TypeScript may report that here. */
const listRedeclared = memoize(
  (_: CheckedProject['context'], { barrels }: CheckedProject): Set<string> =>
    new Set([...barrels.values()].flatMap(({ visible }) => visible.map(({ name }) => name))),
)

/** The text of `index.moddef.ts`: plain exports, which every reader of the barrel follows. */
export function printSidecar(checked: CheckedProject, barrel: Barrel, form: Form): string {
  const { context, tsconfig, barrels, project } = checked
  const folder = context.disk.path.dirname(barrel.file)
  const isSource = form === 'source'
  const typings = new TypingsFile(context, folder, tsconfig, { isSource, isPublished: isSource })
  const clashing = barrel.visible.filter(({ name }) => predictMerge(context, barrel, name) === 'clashes')
  const named = [...barrel.named, ...clashing]
  if (!isSource) return printUnchecked(typings, printPublic(typings, barrel, named))

  const witnessed = new TypingsFile(context, folder, tsconfig, { isSource })
  function witness(link: Binding['target'] | Glob): void {
    if ('module' in link && hasSpecifier(link.module))
      witnessed.specifierOf(link.module, 'name' in link ? link.name : undefined)
  }
  for (const { target } of barrel.visible) witness(target)
  function printChecked(
    [statement = '']: string[],
    link: Binding['target'] | Glob,
    mayClash: boolean,
  ): string {
    if (mayClash) witness(link)
    return mayClash ? unchecked(statement) : guardStatement(typings, statement)
  }
  const redeclared = listRedeclared(context, checked)
  // To this package's own program, the private names of the barrels below are exports too.
  const hasLeaks =
    redeclared.size > 0 &&
    [...listStarredFiles(context, barrel.file)].some(
      (file) => file !== barrel.file && barrels.get(file)?.leaked.length,
    )
  const body = new Set([
    ...barrel.stars.map((star) => printChecked(printExports(typings, [star], []), star, hasLeaks)),
    ...[...named, ...settleClashes(context, { ...barrel, named })].map((each) =>
      printChecked(printExports(typings, [], [each]), each.target, redeclared.has(each.name)),
    ),
  ])

  // Another package's program would not include moddef-env. This line also takes TypeScript's report of many clashes.
  const environment = literal(typesSpecifier(context, folder, moduleAt(environmentFileOf(project, form))))
  const needsEnvironment =
    barrel.visible.length > 0 || barrel.named.some(({ name }) => name === 'default' || redeclared.has(name))
  const head = [
    ...(needsEnvironment ? [unchecked(`type _Environment = typeof import(${environment})`)] : []),
    ...printWitnesses(witnessed),
    ...typings.preamble.map((statement) => guardStatement(typings, statement)),
  ]
  return [
    ...HEADER,
    ...head,
    ...(head.length > 0 ? [''] : []),
    ...(body.size > 0 ? body : ['export {}']),
    '',
  ].join('\n')
}
