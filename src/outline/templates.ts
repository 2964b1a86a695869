import type * as t from '@babel/types'
import { error, type Report } from '../diagnostics/diagnostic'
import { type Source, type Span, textOf } from '../diagnostics/source'
import { listOf, quote } from '../diagnostics/wording'
import { PACKAGE_NAME } from '../support/package-name'
import { nameOf, readSpecifiers, spanOf } from './ast'

export { PACKAGE_NAME }

export type Tag = 'moddef' | 'cfg' | 'prelude'

const TAG_OF_EXPORT = new Map<string, Tag>([
  ['default', 'moddef'],
  ['cfg', 'cfg'],
  ['prelude', 'prelude'],
])

export const RIGHT_FORMS =
  'write moddef`…` as a statement of its own, or const { name } = moddef`…`, at the top level of the file'
export const RIGHT_IMPORT = `write import moddef from '${PACKAGE_NAME}', in an ES module`

/** A name in the pattern of ``const { name: local } = moddef`…` ``. */
export interface ListedName {
  readonly name: string
  readonly local: string
  readonly span: Span
}

export interface Template {
  readonly tag: 'moddef' | 'prelude'
  readonly statement: t.Statement
  readonly expression: t.TaggedTemplateExpression
  readonly text: Span
  readonly listed: readonly ListedName[]
  /** Istanbul's counters, which must still run for the statement to count as covered. */
  readonly counters: readonly t.Expression[]
}

export interface MacroUse {
  /** Kept only for a file that imports the macro. */
  readonly program?: t.Program
  /** The lines `export * from './index.moddef'`, which are for whatever reads types. */
  readonly sidecars: readonly t.ExportAllDeclaration[]
  readonly imports: readonly t.ImportDeclaration[]
  /** By local name. */
  readonly tags: ReadonlyMap<string, Tag>
  readonly templates: readonly Template[]
  /** The names that all its templates list, by local name. */
  readonly listed: ReadonlyMap<string, ListedName>
}

/** Finds the macro's imports and its top-level templates. `specifier` is another name that the host knows it by. */
export function findMacroUse(
  source: Source,
  program: t.Program,
  report: Report,
  specifier = PACKAGE_NAME,
): MacroUse {
  const imports = program.body.filter(
    (node): node is t.ImportDeclaration =>
      node.type === 'ImportDeclaration' && [PACKAGE_NAME, specifier].includes(node.source.value),
  )
  if (imports.length === 0) return NO_MACRO_USE
  const tags = new Map(imports.flatMap((node) => readTags(source, node, report)))
  const templates = program.body.flatMap((node) => readTemplate(source, node, tags, report) ?? [])
  const listed = new Map(templates.flatMap((template) => template.listed.map((each) => [each.local, each])))
  const sidecars = program.body.filter(
    (node): node is t.ExportAllDeclaration =>
      node.type === 'ExportAllDeclaration' && isSidecarSpecifier(node.source.value),
  )
  return { program, imports, tags, templates, listed, sidecars }
}

export const NO_MACRO_USE: MacroUse = {
  imports: [],
  tags: new Map(),
  templates: [],
  listed: new Map(),
  sidecars: [],
}

/** The template that takes new declarations. */
export const findLastTemplate = ({ templates }: MacroUse): Span | undefined =>
  templates.findLast(({ tag }) => tag === 'moddef')?.text

/** The template that a position lies in. */
export const findTemplateAt = ({ templates }: MacroUse, { start }: Span): Template | undefined =>
  templates.find(({ text }) => text.start <= start && start < text.end)

export const isSidecarSpecifier = (specifier: string): boolean =>
  /^\.\/[^/\\]+\.moddef(\.[cm]?[jt]s)?$/.test(specifier)

export const isEnvironmentSpecifier = (specifier: string): boolean =>
  /(^|\/)moddef-env(\.js|(\.d)?\.ts)?$/.test(specifier)

/** The text between the backticks, as the user saved it: a template's `raw` has lost its carriage returns. */
export function templateTextOf(
  source: Source,
  { quasi }: t.TaggedTemplateExpression,
  report: Report,
): Span | undefined {
  const [element] = quasi.quasis
  if (!element || quasi.expressions.length > 0) {
    const start = spanOf(source, element ?? quasi).end
    const help =
      'write the names out, as in moddef`mod { a, b }`; `cfg(…)`, `*` and ranges choose among modules'
    const message = 'a template is read at build time, so it cannot interpolate `${…}`'
    return void report(error('invalid-form', message, { source, start, end: start + 2 }, { help }))
  }
  const whole = spanOf(source, quasi)
  const span = { source, start: whole.start + 1, end: whole.end - 1 }
  const { raw } = element.value
  if (textOf(span).replace(/\r\n?/g, '\n') === raw) return span
  // The host passed a tree without its text, so stand the template where it was.
  const { line = 1, column = 0 } = quasi.loc?.start ?? {}
  const text = `${'\n'.repeat(line - 1)}${' '.repeat(column)}\`${raw}`
  return { source: { file: source.file, text }, start: text.length - raw.length, end: text.length }
}

function readTags(source: Source, node: t.ImportDeclaration, report: Report): [string, Tag][] {
  return readSpecifiers(source, node).flatMap(({ name, alias, isTypeOnly, span }): [string, Tag][] => {
    if (isTypeOnly) return []
    const tag = TAG_OF_EXPORT.get(name)
    if (tag) return [[alias, tag]]
    const message = `${PACKAGE_NAME} exports ${listOf(TAG_OF_EXPORT.keys(), 'and')}, not ${quote(name)}`
    report(error('invalid-form', message, span, { help: RIGHT_IMPORT }))
    return []
  })
}

function readTemplate(
  source: Source,
  statement: t.Statement,
  tags: MacroUse['tags'],
  report: Report,
): Template | undefined {
  const isConstForm =
    statement.type === 'VariableDeclaration' &&
    statement.kind === 'const' &&
    statement.declarations.length === 1
  const declarator = isConstForm ? statement.declarations[0] : undefined
  const value = statement.type === 'ExpressionStatement' ? statement.expression : declarator?.init
  // Under coverage the initializer has become `(counter, template)`, a sequence that is in no source.
  const counters = value?.type === 'SequenceExpression' && !value.loc ? value.expressions.slice(0, -1) : []
  const expression =
    value?.type === 'SequenceExpression' && counters.length > 0 ? value.expressions.at(-1) : value
  if (expression?.type !== 'TaggedTemplateExpression' || expression.tag.type !== 'Identifier')
    return undefined
  const tag = tags.get(expression.tag.name)
  if (!tag || tag === 'cfg' || (declarator && declarator.id.type !== 'ObjectPattern')) return undefined
  const text = templateTextOf(source, expression, report) ?? { source, start: 0, end: 0 }
  const listed = declarator?.id.type === 'ObjectPattern' ? readListedNames(source, declarator.id, report) : []
  return { tag, statement, expression, text, listed, counters }
}

function readListedNames(source: Source, pattern: t.ObjectPattern, report: Report): ListedName[] {
  return pattern.properties.flatMap((property) => {
    if (property.type === 'ObjectProperty' && !property.computed && property.value.type === 'Identifier') {
      const { key, value } = property
      if (key.type === 'Identifier' || key.type === 'StringLiteral')
        return { name: nameOf(key), local: value.name, span: spanOf(source, key) }
    }
    const message =
      'these names become imports, so a default value, a nested pattern, a computed key or `...` has no place here'
    report(
      error('invalid-form', message, spanOf(source, property), {
        help: 'list each as `name` or `name: local`',
      }),
    )
    return []
  })
}
