import type { NodePath } from '@babel/traverse'
import type * as t from '@babel/types'
import { isTypeKind } from '../../outline/ast'
import type { Context } from '../../project/context'
import { isTypeScript } from '../../project/file-names'
import { parseModule } from '../../outline/parse-module'
import { readSource } from '../../outline/read-source'
import { roleOf } from '../../outline/references'
import { loadTraverse } from '../../support/libraries'
import type { ImportRules } from '../../project/tsconfig'

/**
 * The imports that TypeScript drops, since no name of theirs is used as a value, by where each specifier starts.
 * It takes a second parse and a walk with scopes, so it is asked only of files in a cycle.
 */
export function erasedImportsOf(context: Context, file: string, rules?: ImportRules): Set<number> {
  if (!isTypeScript(file) || rules?.keepsUnused) return new Set()
  const ast = parse(context, file)
  if (!ast) return new Set()
  const values = new Set<string>()
  function noteValue(path: NodePath<t.Identifier | t.JSXIdentifier>): void {
    const { name } = path.node
    const isImported = (path.scope.getBinding(name)?.kind ?? 'module') === 'module'
    if (isImported && (roleOf(path) === 'value' || mayBeMetadata(path))) values.add(name)
  }
  // `emitDecoratorMetadata` turns the types in a decorated class into values.
  const mayBeMetadata = (path: NodePath): boolean =>
    Boolean(rules?.emitsMetadata && path.findParent((each) => each.isClass() && hasDecorator(each.node)))
  loadTraverse().default(ast, {
    Identifier: (path) => void (path.parentPath.parent.type !== 'ImportDeclaration' && noteValue(path)),
    JSXIdentifier: noteValue,
    JSX: () => void values.add(rules?.jsxFactory ?? 'React'),
  })
  return new Set(
    ast.program.body.flatMap((node) =>
      node.type === 'ImportDeclaration' &&
      node.specifiers.length > 0 &&
      !node.specifiers.some(({ local }) => values.has(local.name))
        ? (node.source.start ?? [])
        : [],
    ),
  )
}

/**
 * Where imports are kept as written, only `import type` and `export type` go: `import { type A }` becomes `import {}`.
 * These are the others, by where each specifier starts.
 */
export function keptImportsOf(context: Context, file: string): Set<number> {
  return new Set(
    parse(context, file)?.program.body.flatMap((node) => {
      if (!('source' in node)) return []
      const kind =
        node.type === 'ImportDeclaration'
          ? node.importKind
          : 'exportKind' in node
            ? node.exportKind
            : undefined
      return isTypeKind(kind) ? [] : (node.source?.start ?? [])
    }),
  )
}

const parse = (context: Context, file: string): t.File | undefined =>
  parseModule(readSource(context.disk, file).source, () => undefined, context.parserPlugins)

const hasDecorator = (node: t.Class): boolean =>
  [node, ...node.body.body.flatMap((member) => [member, ...('params' in member ? member.params : [])])].some(
    (each) => 'decorators' in each && each.decorators?.length,
  )
