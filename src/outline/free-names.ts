import type * as t from '@babel/types'
import { type Diagnostic, error, type Report } from '../diagnostics/diagnostic'
import type { Span } from '../diagnostics/source'
import { quote } from '../diagnostics/wording'
import { getOrCreate } from '../support/collections'
import { findAbove, type NodeSite, spanOf } from './ast'
import type { Outline } from './outline'
import { findReferences, findVariable, type Reference, type Role } from './references'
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
  readonly conditions: readonly t.TaggedTemplateExpression[]
}

/** Finds the names that the macro may have to bind, the `cfg` templates, and any other use of the macro. */
export function findFreeNames(
  { source, macro }: Outline,
  program: t.Program,
  isTakenByUse: (name: string) => boolean,
  report: Report,
): FreeNames {
  const names = new Map<string, NameUse>()
  const conditions: t.TaggedTemplateExpression[] = []
  const templateTags = new Set<t.Node>(macro.templates.map((template) => template.expression.tag))
  // Classic JSX calls a factory that the code never names. A `use` of that name is there for it.
  const factories = jsxFactoriesIn(source.text).filter(isTakenByUse)
  const elements: NodeSite[] = []
  const { references, topLevel } = findReferences(program, (site) => {
    if (factories.length > 0 && site.node.type.startsWith('JSXOpening')) elements.push(site)
  })
  const calls = elements.flatMap((site) =>
    factories.map((name): Reference => ({
      name,
      role: 'value',
      site,
      variable: findVariable(site, name, 'value'),
    })),
  )
  for (const { name, role, site, variable } of [...references, ...calls]) {
    // A node with no position is another plugin's, such as Istanbul's counter.
    if (!site.node.loc || templateTags.has(site.node) || (variable && variable.scope.node !== program))
      continue
    const tag = macro.tags.get(name)
    const parent = site.up?.node
    if (tag === 'cfg' && site.key === 'tag' && parent?.type === 'TaggedTemplateExpression')
      conditions.push(parent)
    else if (tag && role !== 'type') report(explainMisuse(spanOf(source, site.node), site, name, tag))
    else if (!variable || macro.listed.has(name)) {
      const span = spanOf(source, site.node)
      const use = getOrCreate(names, name, (): NameUse => ({ first: span, spans: {} }))
      use.spans[role] ??= span
      const isTypeName =
        role === 'type' &&
        findAbove(site, ({ node }) => node.type !== 'TSQualifiedName')?.node.type !== 'TSTypeQuery'
      if (isTypeName) use.isTypeName = true
    }
  }
  return { names, declared: [...topLevel.keys()], conditions }
}

export const jsxFactoriesIn = (text: string): string[] => [
  'React',
  ...Array.from(text.matchAll(/@jsx(?:Frag)?[ \t]+([\w$]+)/g), ([, name = '']) => name),
]

function explainMisuse(span: Span, site: NodeSite, name: string, tag: Tag): Diagnostic {
  const refuse = (message: string, help = RIGHT_FORMS): Diagnostic =>
    error('invalid-form', `${quote(name)} ${message}`, span, { help })
  if (site.key !== 'tag')
    return refuse('exists at build time only, so it can only tag a template', HELP_WITH_VALUE[tag])
  const isNested = findAbove(
    site,
    ({ node, up }) =>
      'params' in node ||
      (node.type.endsWith('Statement') && up?.up !== undefined) ||
      node.type.includes('Block'),
  )
  if (isNested) return refuse('declares imports, so it must stand at the top level of the file')
  const runsOn = site.up?.key === 'callee' || site.up?.key === 'object'
  return refuse(
    'gives no value to use',
    RIGHT_FORMS + (runsOn ? '; before a line that starts with ( or [, end it with ;' : ''),
  )
}
