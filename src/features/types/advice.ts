import type * as t from '@babel/types'
import { type Diagnostic, warning } from '../../diagnostics/diagnostic'
import { startOf } from '../../diagnostics/source'
import { quote } from '../../diagnostics/wording'
import { literal } from '../../emit/text-style'
import { findFile } from '../../modules'
import { readOutline, spanOf } from '../../outline'
import {
  type Context,
  isScript,
  isTypeScript,
  moduleAt,
  pathInProject,
  type Project,
  relativePath,
  type Tsconfig,
} from '../../project'
import type { Barrel } from './barrel'
import { findCircularNames, listStarredFiles } from './star-cycles'
import { makeTypeable, typesSpecifier } from './text'

export function adviseOnScopeType(
  context: Context,
  { file, expansion }: Barrel,
  environment: string,
  typeName: string | undefined,
): Diagnostic[] {
  const { source, macro } = expansion.scope.outline
  if (!typeName || !isTypeScript(file)) return []
  const from = literal(typesSpecifier(context, context.disk.path.dirname(file), moduleAt(environment)))
  const help = `add import type { ${typeName} } from ${from}, and write moddef<${typeName}>\`…\``
  return macro.templates
    .filter(
      ({ listed, expression, statement }) =>
        listed.length > 0 && !expression.typeParameters && !hasAnnotation(statement),
    )
    .map(({ expression }) =>
      warning('untyped-scope', 'these names have the type `unknown`', spanOf(source, expression.tag), {
        help,
      }),
    )
}

function hasAnnotation(statement: t.Statement): boolean {
  return (
    statement.type === 'VariableDeclaration' &&
    statement.declarations.some(({ id }) => 'typeAnnotation' in id && id.typeAnnotation)
  )
}

export function adviseOnTsconfig(
  project: Project,
  tsconfig: Tsconfig | undefined,
  environment: string,
): Diagnostic[] {
  if (!tsconfig || tsconfig.includes(environment)) return []
  const { disk } = project.context
  const message = `${disk.path.basename(tsconfig.file)} does not include ${quote(pathInProject(project, environment))}, so TypeScript will not see it`
  const help = `add ${JSON.stringify(relativePath(disk, disk.path.dirname(tsconfig.file), environment))} to its "files"`
  return [warning('not-in-tsconfig', message, startOf({ file: tsconfig.file, text: '' }), { help })]
}

/** The generated file is not checked, so TypeScript would make such a module `any` without a word. */
export function adviseOnUntypedModules(
  context: Context,
  { stars, named, visible }: Barrel,
  tsconfig: Tsconfig | undefined,
): Diagnostic[] {
  const links = [
    ...stars,
    ...[...named, ...visible].flatMap(({ target, span }) =>
      'module' in target ? { module: target.module, span } : [],
    ),
  ]
  const bySpan = new Map(links.map((link) => [link.span, link.module]))
  return [...bySpan].flatMap(([span, module]) => {
    const file = module.kind === 'file' ? findFile(context, module) : undefined
    if (!tsconfig || !file || isTypeScript(file)) return []
    const option = isScript(file) ? 'allowJs' : file.endsWith('.json') ? 'resolveJsonModule' : undefined
    const {
      allowJs,
      checkJs,
      resolveJsonModule,
      module: format = '',
      moduleResolution = 'bundler',
    } = tsconfig.options
    const impliesJson = /bundler/i.test(moduleResolution) || /node(next|20)/i.test(format)
    if (!option || (option === 'allowJs' ? (allowJs ?? checkJs) : (resolveJsonModule ?? impliesJson)))
      return []
    const help = `set ${quote(option)} in ${context.disk.path.basename(tsconfig.file)}, or put a declaration file beside the module`
    return warning('untyped-module', 'TypeScript does not read this module, so it has the type `any`', span, {
      help,
    })
  })
}

export function adviseOnOwnNames(context: Context, { file, expansion }: Barrel): Diagnostic[] {
  return (isTypeScript(file) ? expansion.scope.allItems : []).flatMap(({ binding }) => {
    const isOwn = binding?.target.kind === 'local' && binding.target.file === file
    if (!isOwn || makeTypeable(context, file, binding.target).kind !== 'local') return []
    const message = `TypeScript sees only what this file exports, so here ${quote(binding.target.name)} has the type \`unknown\``
    const help = 'put `export` before its declaration; the `use` still sets its visibility'
    return warning('untyped-scope', message, binding.span, { help })
  })
}

/** The generated types can do without a star of their own, but not without one that is written by hand. */
export function adviseOnStarCycles(
  context: Context,
  barrel: Barrel,
  barrels: ReadonlyMap<string, Barrel>,
): Diagnostic[] {
  const names = new Map(findCircularNames(context, barrel, barrels).map((binding) => [binding.name, binding]))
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
