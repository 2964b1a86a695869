import { type Diagnostic, warning } from '../../diagnostics/diagnostic'
import { startOf } from '../../diagnostics/source'
import { quote } from '../../diagnostics/wording'
import { literal } from '../../emit/text-style'
import { findFile } from '../../modules'
import { readOutline, spanOf, type Template } from '../../outline'
import { isTypeScript, moduleAt, pathInProject, relativePath } from '../../project'
import { type Barrel, type CheckedProject, findOwnFile, makeTypeable } from './barrel'
import { findMissingOption } from './checkable'
import { environmentFileOf } from './generated-files'
import { findCircularNames, listStarredFiles } from './stars'
import { typesSpecifier } from './typings-file'

/** Where the generated types fall short, and what the user can do. `scopeTypes` names each barrel's `Scope` type. */
export const adviseOnTypes = (checked: CheckedProject, scopeTypes: Map<string, string>): Diagnostic[] =>
  [...checked.barrels.values()].flatMap((barrel) => [
    ...adviseOnScopeType(checked, barrel, scopeTypes.get(barrel.file)),
    ...adviseOnUntypedModules(checked, barrel),
    ...adviseOnOwnNames(checked, barrel),
    ...adviseOnStarCycles(checked, barrel),
  ])

function adviseOnScopeType(checked: CheckedProject, barrel: Barrel, typeName?: string): Diagnostic[] {
  const { project, context } = checked
  const { source, macro } = barrel.expansion.scope.outline
  if (!typeName || !isTypeScript(barrel.file)) return []
  const folder = context.disk.path.dirname(barrel.file)
  const from = literal(typesSpecifier(context, folder, moduleAt(environmentFileOf(project, 'source'))))
  const help = `add import type { ${typeName} } from ${from}, and write moddef<${typeName}>\`…\``
  const message = 'these names have the type `unknown`'
  return macro.templates
    .filter(isUntyped)
    .map(({ expression }) => warning('untyped-scope', message, spanOf(source, expression.tag), { help }))
}

function isUntyped({ listed, expression, statement }: Template): boolean {
  const declarations = statement.type === 'VariableDeclaration' ? statement.declarations : []
  const hasAnnotation = declarations.some(({ id }) => 'typeAnnotation' in id && id.typeAnnotation)
  return listed.length > 0 && !expression.typeParameters && !hasAnnotation
}

export function adviseOnTsconfig({ project, tsconfig }: CheckedProject, environment: string): Diagnostic[] {
  if (!tsconfig || tsconfig.includes(environment)) return []
  const { disk } = project.context
  const message = `${disk.path.basename(tsconfig.file)} does not include ${quote(pathInProject(project, environment))}, so TypeScript will not see it`
  const help = `add ${JSON.stringify(relativePath(disk, disk.path.dirname(tsconfig.file), environment))} to its "files"`
  return [warning('not-in-tsconfig', message, startOf({ file: tsconfig.file, text: '' }), { help })]
}

/** The lines for such a module are not checked, so TypeScript would make it `any` without a word. */
function adviseOnUntypedModules({ context, tsconfig }: CheckedProject, barrel: Barrel): Diagnostic[] {
  const modules = new Map(barrel.stars.map(({ span, module }) => [span, module]))
  for (const { target, span } of [...barrel.named, ...barrel.visible])
    if ('module' in target) modules.set(span, target.module)
  return [...modules].flatMap(([span, module]) => {
    const file = findOwnFile(context, module)
    const option = tsconfig && file && findMissingOption(tsconfig, file)
    if (!option) return []
    const message = 'TypeScript does not read this module, so it has the type `any`'
    const help = `set ${quote(option)} in ${context.disk.path.basename(tsconfig.file)}, or put a declaration file beside the module`
    return warning('untyped-module', message, span, { help })
  })
}

function adviseOnOwnNames({ context }: CheckedProject, { file, expansion }: Barrel): Diagnostic[] {
  return (isTypeScript(file) ? expansion.scope.allItems : []).flatMap(({ binding }) => {
    const isOwn = binding?.target.kind === 'local' && binding.target.file === file
    if (!isOwn || makeTypeable(context, file, binding.target).kind !== 'local') return []
    const message = `TypeScript sees only what this file exports, so here ${quote(binding.target.name)} has the type \`unknown\``
    const help = 'put `export` before its declaration; the `use` still sets its visibility'
    return warning('untyped-scope', message, binding.span, { help })
  })
}

/** The generated types can do without a star of their own, but not without one that is written by hand. */
function adviseOnStarCycles(checked: CheckedProject, barrel: Barrel): Diagnostic[] {
  const { context } = checked
  const names = new Map(findCircularNames(checked, barrel).map((binding) => [binding.name, binding]))
  return [...names.values()].flatMap(({ name, target, span }) => {
    const source = target.kind === 'member' && findFile(context, target.module)
    const star = [...(source ? listStarredFiles(context, source) : [])]
      .flatMap((file) => readOutline(context, file).stars)
      .find(({ module }) => findFile(context, module) === barrel.file)
    if (!star) return []
    return warning('untyped-module', `TypeScript may give ${quote(name)} the type \`any\``, span, {
      notes: [{ message: 'this passes it back to the module that it comes from', span: star.span }],
      help: 'write `flat(pub) mod` in place of that `export *`, or import the name by hand',
    })
  })
}
