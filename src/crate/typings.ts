import type * as t from '@babel/types'
import { type Diagnostic, warning } from '../diagnostics/diagnostic'
import { startOf } from '../diagnostics/source'
import { quote } from '../diagnostics/wording'
import type { Barrel } from '../emit/typings/barrel'
import { printEnvironment, printSidecar } from '../emit/typings/environment'
import { literal, moduleAt, typesSpecifier } from '../emit/typings/text'
import { spanOf } from '../resolve/ast'
import type { Context } from '../resolve/context'
import { isTypeScript } from '../resolve/file-names'
import { readSource } from '../resolve/read-source'
import { withForwardSlashes } from '../support/text'
import { findBarrels } from './barrels'
import { pathInProject, type Project } from './project'
import { isSidecar, sourceFilesOf } from './source-files'
import { findTsconfig, type Tsconfig } from './tsconfig'

const ENVIRONMENT_FILE = 'moddef-env.d.ts'

export interface Typings {
  /** What each file should hold. `undefined` is a sidecar that no barrel asks for any more. */
  readonly files: ReadonlyMap<string, string | undefined>
  readonly diagnostics: readonly Diagnostic[]
}

export const environmentFileOf = ({ context, root }: Project): string =>
  context.disk.path.join(root.folder, ENVIRONMENT_FILE)

/** The declaration files that tell TypeScript about the project's barrels, under every `cfg` at once. */
export function typingsOf(project: Project): Typings {
  const context: Context = { ...project.context, coversEveryBuild: true, prefersTypes: true }
  const environment = environmentFileOf(project)
  const tsconfig = findTsconfig(project, environment)
  const sources = sourceFilesOf(project)
  const { barrels, isCovered, diagnostics } = findBarrels(project, context, sources, tsconfig)
  const otherFiles = sources.filter(
    (file) =>
      !barrels.has(file) &&
      file !== environment &&
      !isSidecar(file) &&
      !tsconfig?.excludes(file) &&
      /\bexport\s*(type\s*)?\*/.test(readSource(context.disk, file).source.text),
  )
  const { text, scopeTypes } = printEnvironment(context, {
    rootFolder: project.root.folder,
    barrels,
    otherFiles,
    isCovered,
  })

  const files = new Map<string, string | undefined>([[environment, text]])
  for (const file of sources.filter(isSidecar)) files.set(file, undefined)
  for (const barrel of barrels.values()) {
    for (const { source } of barrel.expansion.scope.outline.macro.sidecars) {
      const path = context.disk.path.resolve(barrel.file, '..', source.value.replace(/(\.js)?$/, '.d.ts'))
      files.set(path, printSidecar(context, barrel))
    }
  }
  const advice = [...barrels.values()].flatMap((barrel) =>
    adviseOnScopeType(context, barrel, environment, scopeTypes.get(barrel.file)),
  )
  return {
    files,
    diagnostics: [...diagnostics, ...advice, ...adviseOnTsconfig(project, tsconfig, environment)],
  }
}

function adviseOnScopeType(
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

function adviseOnTsconfig(
  project: Project,
  tsconfig: Tsconfig | undefined,
  environment: string,
): Diagnostic[] {
  if (!tsconfig || tsconfig.includes(environment)) return []
  const { path } = project.context.disk
  const message = `${path.basename(tsconfig.file)} does not include ${quote(pathInProject(project, environment))}, so TypeScript will not see it`
  const help = `add ${JSON.stringify(withForwardSlashes(path.relative(path.dirname(tsconfig.file), environment)))} to its "files"`
  return [warning('not-in-tsconfig', message, startOf({ file: tsconfig.file, text: '' }), { help })]
}
