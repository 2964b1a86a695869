import type * as t from '@babel/types'
import { type Diagnostic, error, ignore } from '../../diagnostics/diagnostic'
import type { Span } from '../../diagnostics/source'
import { quote } from '../../diagnostics/wording'
import type { Expansion } from '../../emit/expansion'
import { type Crate, listMembers } from '../../modules'
import {
  isEnvironmentSpecifier,
  type Outline,
  parseModule,
  readOutline,
  readSource,
  spanOf,
  splitQualifiedName,
  walk,
} from '../../outline'
import { isGenerated, isScript, isTypeScript } from '../../project'

const MENTION =
  /(?<=(?:\bfrom|\bimport\s*\(?|\bpath=)\s*)(['"])[^'"\n]*(?:moddef-env|\.moddef)(?:\.d)?(?:\.[cm]?[jt]s)?\1/g

const ANNOTATION =
  /\/\*\*\s*@type\s*\{\s*import\((['"])[^'"\n]*moddef-env[^'"\n]*\1\)\.\w+\s*\}\s*\*\/(?=\s*$)/

export const listEnvironmentImports = ({ macro }: Outline): t.ImportDeclaration[] =>
  (macro.program?.body ?? []).filter(
    (node): node is t.ImportDeclaration =>
      node.type === 'ImportDeclaration' && isEnvironmentSpecifier(node.source.value),
  )

/** The JSDoc comments that give a template its type in JavaScript. */
export const listAnnotations = ({ source, macro }: Outline): Span[] =>
  macro.templates.flatMap(({ statement }) => {
    const match = ANNOTATION.exec(source.text.slice(0, spanOf(source, statement).start))
    return match ? { source, start: match.index, end: match.index + match[0].length } : []
  })

/** The generated types go with the templates, so code that uses them for anything else would stop compiling. */
export function refuseOtherUses({ project: { context }, files }: Crate): Diagnostic[] {
  const message = 'this uses the types that `moddef types` generates, which go when the templates do'
  const help = "name the module's own type, as in `typeof import('./a')`, and run the command again"
  return [...files]
    .filter((file) => isScript(file) && !isGenerated(file))
    .filter((file) => readSource(context.disk, file).source.text.search(MENTION) >= 0)
    .flatMap((file) => listOtherUses(readOutline(context, file)))
    .map((span) => error('invalid-form', message, span, { help }))
}

/** An inline module becomes an object, which holds no types. Only the generated types let `forms.Props` name one. */
export function refuseInlineTypes(
  { project: { context }, files }: Crate,
  { scope }: Expansion,
): Diagnostic[] {
  const paths = scope.modules.flatMap(({ declarations: { self } }) =>
    self.kind === 'inline'
      ? listMembers(context, self).flatMap(({ name, isTypeOnly }) =>
          isTypeOnly ? `${self.name}.${name}` : [],
        )
      : [],
  )
  if (paths.length === 0) return []
  const help = 'import the type by its name, and run the command again'
  return [...files]
    .filter((file) => isTypeScript(file) && !isGenerated(file))
    .flatMap((file) => {
      const { source } = readSource(context.disk, file)
      const program = paths.some((path) => source.text.includes(path)) && parseModule(source, ignore)?.program
      const faults: Diagnostic[] = []
      if (program)
        walk(program, ({ node }) => {
          const path = splitQualifiedName(node)
            .slice(-2)
            .map(({ name }) => name)
            .join('.')
          const message = `an inline module becomes an object, which cannot hold the type ${quote(path)}`
          if (paths.includes(path))
            faults.push(error('invalid-form', message, spanOf(source, node), { help }))
        })
      return faults
    })
}

function listOtherUses(outline: Outline): Span[] {
  const { source, macro } = outline
  const imports = listEnvironmentImports(outline)
  const leaving = new Set([...imports, ...macro.sidecars, ...macro.templates.map((each) => each.statement)])
  const removed = [...[...leaving].map((node) => spanOf(source, node)), ...listAnnotations(outline)]
  const uses = [...source.text.matchAll(MENTION)]
    .map(({ index, 0: text }) => ({ source, start: index, end: index + text.length }))
    .filter((use) => !removed.some(({ start, end }) => start <= use.start && use.start < end))
  const names = new Set(imports.flatMap(({ specifiers }) => specifiers.map(({ local }) => local.name)))
  for (const statement of macro.program?.body ?? []) {
    if (leaving.has(statement)) continue
    walk(statement, ({ node }) => {
      if (node.type === 'Identifier' && names.has(node.name)) uses.push(spanOf(source, node))
    })
  }
  return uses
}
