import type * as t from '@babel/types'
import type { Source } from '../diagnostics/source'
import { isTypeScript, isTypesOnly } from '../project'
import { loadOxcParser } from '../support/libraries'
import { attempt } from '../support/text'
import { holdsCompiledModule } from './compiled-modules'
import { IMPORT_CALL } from './imports'
import { fitsInHeap } from './parse-module'
import { PACKAGE_NAME } from './templates'

// The fast path. oxc parses and checks a whole file natively, and only the nodes that an outline needs are brought
// over, in Babel's shapes: `export const f = () => { … }` arrives without the function's body. So `outlineOf` is the
// one reader of both trees. oxc's lazy nodes are its own, not ESTree's, and that is why its version is pinned.

type LazyNode = { readonly type: string; readonly start: number; readonly end: number } & Record<
  string,
  unknown
>
type PlainNode = Record<string, unknown>

interface Oxc {
  parseSync(file: string, text: string, options: object): LazyResult
  experimentalGetLazyVisitor(): new (visitor: Record<string, (node: LazyNode) => void>) => unknown
}

interface LazyResult {
  readonly program: { readonly body: Iterable<LazyNode> }
  readonly errors: { readonly length: number }
  readonly comments: Iterable<LazyNode>
  visit(visitor: unknown): void
  dispose(): void
}

/** For each of oxc's nodes, Babel's type and the fields to bring. Any other keeps only its place. */
const SHAPES = new Map<string, readonly [type: string, ...fields: string[]]>(
  Object.entries({
    ImportDeclaration: ['ImportDeclaration', 'specifiers', 'source', 'importKind'],
    ImportSpecifier: ['ImportSpecifier', 'imported', 'local', 'importKind'],
    ImportDefaultSpecifier: ['ImportDefaultSpecifier', 'local'],
    ImportNamespaceSpecifier: ['ImportNamespaceSpecifier', 'local'],
    ExportDeclaration: ['ExportNamedDeclaration', 'declaration'],
    ExportNamedDeclaration: ['ExportNamedDeclaration', 'specifiers', 'exportKind'],
    ExportFromDeclaration: ['ExportNamedDeclaration', 'specifiers', 'source', 'exportKind'],
    ExportSpecifier: ['ExportSpecifier', 'local', 'exported', 'exportKind'],
    ExportAllDeclaration: ['ExportAllDeclaration', 'source', 'exportKind'],
    ExportDefaultDeclaration: ['ExportDefaultDeclaration', 'declaration'],
    VariableDeclaration: ['VariableDeclaration', 'kind', 'declarations', 'declare'],
    VariableDeclarator: ['VariableDeclarator', 'id', 'init'],
    ObjectPattern: ['ObjectPattern', 'properties'],
    ArrayPattern: ['ArrayPattern', 'elements'],
    BindingProperty: ['ObjectProperty', 'value'],

    AssignmentPattern: ['AssignmentPattern', 'left'],
    FunctionDeclaration: ['FunctionDeclaration', 'id', 'declare'],
    TSDeclareFunction: ['TSDeclareFunction', 'id', 'declare'],
    ClassDeclaration: ['ClassDeclaration', 'id', 'declare'],
    TSEnumDeclaration: ['TSEnumDeclaration', 'id', 'declare'],
    TSTypeAliasDeclaration: ['TSTypeAliasDeclaration', 'id', 'declare'],
    TSInterfaceDeclaration: ['TSInterfaceDeclaration', 'id', 'declare'],
    TSNamespaceDeclaration: ['TSModuleDeclaration', 'id', 'body', 'declare'],
    TSModuleBlock: ['TSModuleBlock', 'body'],
    TSImportTypeQualifiedName: ['TSQualifiedName', 'left', 'right'],
    BindingIdentifier: ['Identifier', 'name'],
    IdentifierName: ['Identifier', 'name'],
    IdentifierReference: ['Identifier', 'name'],
    StringLiteral: ['StringLiteral', 'value'],
  }),
)

/** Rare syntax on which the two trees part, as an outline sees them. */
const LEFT_TO_BABEL = new Set(['TSImportEqualsDeclaration', 'TSExportAssignment'])

const STATEMENT_START = /\b(?:im|ex)port(?<=(?:^|[{;})])\s*......)[\s{*]/gm

const HEAP_BYTES_PER_CHARACTER = 50

/** oxc has no guard against nesting, and overflows the native stack at some thousands of levels. */
const MOST_NESTING = 1000

/** Absent where there is no binary, or Node cannot `require` an ES module. */
let oxc: Oxc | false | undefined

/** Gives `undefined` for all but a sound ES module without the macro. Babel's parser then decides. */
export function parseTopLevel({ file, text }: Source): t.Program | undefined {
  const isFit =
    !text.includes(PACKAGE_NAME) &&
    !holdsCompiledModule(text) &&
    fitsInHeap(text, HEAP_BYTES_PER_CHARACTER) &&
    !mayNestDeeply(text)
  const parser = isFit && (oxc ??= attempt(() => loadOxcParser() as Oxc) ?? false)
  const lang = isTypesOnly(file) ? 'dts' : !isTypeScript(file) ? 'jsx' : file.endsWith('x') ? 'tsx' : 'ts'
  const options = { lang, sourceType: 'module', preserveParens: false, showSemanticErrors: true }
  const result = parser && attempt(() => parser.parseSync(file, text, { ...options, experimentalLazy: true }))
  if (!result) return undefined
  try {
    const statements = result.errors.length === 0 ? [...result.program.body] : []
    if (!statements.some(({ type }) => /^(Im|Ex)port/.test(type))) return undefined
    const calls = findImportCalls(parser, result, text)
    const body = statements.map((node) => convertStatement(node, text))
    if (lang.includes('ts') && hasNestedExport(body, findInCode(result, text, STATEMENT_START)))
      return undefined
    for (const expression of calls) body.push({ type: 'ExpressionStatement', expression })
    return { type: 'Program', sourceType: 'module', body } as unknown as t.Program
  } catch {
    return undefined
  } finally {
    result.dispose()
  }
}

function decline(): never {
  throw new Error('left to Babel')
}

function convert(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value
  if (Array.isArray(value)) return Array.from(value, convert)
  const node = value as LazyNode
  const { type, start, end } = node
  if (LEFT_TO_BABEL.has(type)) decline()
  const shape = SHAPES.get(type) ?? [
    /^(Arrow)?(Function|Class)Expression$|Module|Global/.test(type) ? type : 'Omitted',
  ]
  const converted: PlainNode = { type: shape[0], start, end }
  for (const field of shape.slice(1)) converted[field] = convert(node[field])
  return converted
}

/** To Babel, `export * as a from` is a named export with one specifier. */
function convertStatement(node: LazyNode, text: string): PlainNode {
  const converted = convert(node) as PlainNode
  // A lazy pattern does not show its `...rest`.
  for (const { id } of (((converted.declaration ?? converted) as PlainNode).declarations ?? []) as {
    id: LazyNode
  }[])
    if (id.type !== 'Identifier' && text.slice(id.start, id.end).includes('...')) decline()
  if (node.type !== 'ExportAllDeclaration' || !node.exported) return converted
  const exported = convert(node.exported) as LazyNode
  const start =
    node.start + (/^export\s*(type\s*)?(?=\*)/.exec(text.slice(node.start)) ?? decline())[0].length
  const specifier = { type: 'ExportNamespaceSpecifier', exported, start, end: exported.end }
  return { ...converted, type: 'ExportNamedDeclaration', specifiers: [specifier] }
}

/** Where a pattern matches outside comments. */
function findInCode(result: LazyResult, text: string, pattern: RegExp): number[] {
  const starts = Array.from(text.matchAll(pattern), ({ index }) => index)
  const comments = starts.length > 0 ? result.comments[Symbol.iterator]() : undefined
  let comment: LazyNode | undefined = comments?.next().value
  return starts.filter((start) => {
    while (comment && comment.end <= start) comment = comments?.next().value
    return !comment || start < comment.start
  })
}

/** oxc leaves it to the type checker to refuse an `import` or an `export` in a block. */
function hasNestedExport(body: readonly PlainNode[], starts: readonly number[]): boolean {
  let next = 0
  return (body as LazyNode[]).some(({ start, end, type, declaration }) => {
    const inside = []
    for (; (starts[next] ?? Infinity) < end; next++) if (starts[next] !== start) inside.push(next)
    return inside.length > 0 && !/Module|Global/.test((declaration as LazyNode | undefined)?.type ?? type)
  })
}

/** Each `import()` and `require()`. The lazy walk passes over a few kinds of node, so each must be accounted for. */
function findImportCalls(parser: Oxc, result: LazyResult, text: string): PlainNode[] {
  const calls: PlainNode[] = []
  const { length } = findInCode(result, text, IMPORT_CALL)
  if (length === 0) return calls
  function convertArgument(value: unknown): unknown {
    const node = value as LazyNode | undefined
    const [only, more] = node?.type === 'TemplateLiteral' ? (node.quasis as LazyNode[]) : []
    if (!node || !only || more) return node?.type === 'StringLiteral' ? convert(node) : undefined
    return {
      type: 'StringLiteral',
      start: node.start,
      end: node.end,
      value: (only.value as PlainNode).cooked,
    }
  }
  const Visitor = parser.experimentalGetLazyVisitor()
  const visitor = new Visitor({
    ImportExpression: ({ type, source }) => calls.push({ type, source: convertArgument(source) }),
    TSImportType: ({ type, source, qualifier }) =>
      calls.push({ type, argument: convertArgument(source), qualifier: convert(qualifier) }),

    CallExpression(node) {
      const { type, callee } = node as LazyNode & { callee: LazyNode }
      if (callee.type === 'IdentifierReference' && callee.name === 'require' && !node.optional)
        calls.push({
          type,
          callee: convert(callee),
          arguments: [convertArgument((node.arguments as unknown[])[0])],
        })
    },
  })
  result.visit(visitor)
  return calls.length === length ? calls : decline()
}

/**
 * An estimate from above, in which strings and comments count too. Each open bracket is a level, and so is each
 * operator or bracket since the last `,`, `;` or blank line within it: `f(a => !g[0], b)` is 6 deep at the `0`.
 */
function mayNestDeeply(text: string): boolean {
  const outer: number[] = []
  let depth = 0
  for (let index = 0; index < text.length && depth <= MOST_NESTING; index++) {
    const role = ROLES[text.charCodeAt(index)]
    if (!role) continue
    if (role === OPERATOR) depth++
    else if (role === OPENER) outer.push(++depth)
    else if (role === CLOSER) depth = outer.pop() ?? 0
    else if (role === SEPARATOR ? !text.startsWith('else', index + 2) : text[index + 1] === '\n')
      depth = outer.at(-1) ?? 0
  }
  return depth > MOST_NESTING
}

const [OPERATOR, OPENER, CLOSER, SEPARATOR] = [1, 2, 3, 4]
const ROLES = Uint8Array.from({ length: 128 }, (_, code) => {
  const groups = ['=?:!~+-*/%&|^<.`', '([{', ')]}', ',;', '\n']
  return groups.findIndex((group) => group.includes(String.fromCharCode(code))) + 1
})
