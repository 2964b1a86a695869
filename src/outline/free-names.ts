import type { NodePath } from '@babel/traverse'
import type * as t from '@babel/types'
import { type Diagnostic, error, type Report } from '../diagnostics/diagnostic'
import type { Source, Span } from '../diagnostics/source'
import { quote } from '../diagnostics/wording'
import { getOrCreate } from '../support/collections'
import { spanOf } from './ast'
import type { Outline } from './outline'
import { isDeclaredByTypeSyntax, type Role, roleOf } from './references'
import { RIGHT_FORMS, type Tag } from './templates'

const HELP_WITH_VALUE: Record<Tag, string> = {
  moddef: RIGHT_FORMS,
  cfg: 'write it as in cfg`feature = "x"`',
  prelude: 'to use the module `prelude` here, import the tag under another name: `prelude as definePrelude`',
}

/** How a file uses a name that it does not declare, or that it lists in the `const` form. */
export interface NameUse {
  /** The first use of each role. */
  readonly spans: Partial<Record<Role, Span>>
  readonly first: Span
  /** It names a type or a namespace of types somewhere, which `typeof` does not. */
  isTypeName?: boolean
}

export interface FreeNames {
  readonly names: ReadonlyMap<string, NameUse>
  /** The file's top-level variables, with those that `var` hoists out of blocks. */
  readonly declared: readonly string[]
  readonly conditions: readonly NodePath<t.TaggedTemplateExpression>[]
}

/** Finds the names that the macro may have to bind, the `cfg` templates, and any other use of the macro. */
export function findFreeNames(
  outline: Outline,
  isTakenByUse: (name: string) => boolean,
  programOf: () => NodePath<t.Program>,
  report: Report,
): FreeNames {
  const { source, macro, locals } = outline
  const { listed } = macro
  const names = new Map<string, NameUse>()
  if (!hasCode(outline)) return { names, declared: [...locals.keys(), ...macro.tags.keys()], conditions: [] }
  const program = programOf()
  const conditions: NodePath<t.TaggedTemplateExpression>[] = []
  const templateTags = new Set<t.Node>(macro.templates.map((template) => template.expression.tag))

  function visit(path: NodePath<t.Identifier | t.JSXIdentifier>): void {
    const { name, loc } = path.node
    // A node with no position is another plugin's, such as Istanbul's counter.
    const role = loc ? roleOf(path) : undefined
    if (!role || templateTags.has(path.node)) return
    const binding = path.scope.getBinding(name)
    const isTopLevel = !binding || binding.scope.path === program
    const tag = isTopLevel ? macro.tags.get(name) : undefined
    const { parentPath } = path
    if (tag === 'cfg' && path.key === 'tag' && parentPath.isTaggedTemplateExpression())
      conditions.push(parentPath)
    else if (tag && role !== 'type') report(explainMisuse(source, path, tag))
    else if ((!binding || (isTopLevel && listed.has(name))) && !isDeclaredByTypeSyntax(path, role)) {
      const span = spanOf(source, path.node)
      const use = getOrCreate(names, name, (): NameUse => ({ first: span, spans: {} }))
      use.spans[role] ??= span
      if (role === 'type' && !path.findParent((each) => !each.isTSQualifiedName())?.isTSTypeQuery())
        use.isTypeName = true
    }
  }

  // Classic JSX calls a factory that the code never names. A `use` of that name is there for it.
  const factories = jsxFactoriesIn(source.text).filter(isTakenByUse)
  function visitJsx({ node, scope }: NodePath<t.JSXOpeningElement | t.JSXOpeningFragment>): void {
    const span = spanOf(source, node)
    for (const name of factories.filter((each) => listed.has(each) || !scope.getBinding(each)))
      getOrCreate(names, name, (): NameUse => ({ first: span, spans: {} })).spans.value ??= span
  }

  program.traverse({
    JSXOpeningElement: visitJsx,
    JSXOpeningFragment: visitJsx,
    Identifier: visit,
    JSXIdentifier: visit,
  })
  return { names, declared: Object.keys(program.scope.bindings), conditions }
}

export const jsxFactoriesIn = (text: string): string[] => [
  'React',
  ...(text.match(/(?<=@jsx(?:Frag)?[ \t]{1,9})[\w$]+/g) ?? []),
]

/** Most barrels have only imports, re-exports and templates. Outside Babel, that spares loading its traversal. */
function hasCode({ macro: { program, templates } }: Outline): boolean {
  const plain = new Set<t.Node>(
    templates.map(({ statement }) => statement).filter(({ type }) => type === 'ExpressionStatement'),
  )
  return !program?.body.every((node) => plain.has(node) || ('source' in node && node.source))
}

function explainMisuse(source: Source, path: NodePath<t.Identifier | t.JSXIdentifier>, tag: Tag): Diagnostic {
  const span = spanOf(source, path.node)
  const name = quote(path.node.name)
  const refuse = (message: string, help = RIGHT_FORMS): Diagnostic =>
    error('invalid-form', message, span, { help })
  if (path.key !== 'tag') {
    const message = `${name} exists at build time only, so it can only tag a template`
    return refuse(message, HELP_WITH_VALUE[tag])
  }
  if (!path.getStatementParent()?.parentPath.isProgram() || path.getFunctionParent()) {
    return refuse(`${name} declares imports, so it must stand at the top level of the file`)
  }
  const runsOn = path.parentPath.key === 'callee' || path.parentPath.key === 'object'
  return refuse(
    `${name} gives no value to use`,
    runsOn ? `${RIGHT_FORMS}; before a line that starts with ( or [, end it with ;` : RIGHT_FORMS,
  )
}
