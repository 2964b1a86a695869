import type { NodePath } from '@babel/traverse'
import type * as t from '@babel/types'
import { programPathOf, readProgram, roleOf } from '../../outline'
import type { Context, Tsconfig } from '../../project'

/**
 * The imports that TypeScript drops, since no name of theirs is used as a value, by where each specifier starts.
 * It takes a whole tree and a walk with scopes, so it is asked only of files in a cycle.
 */
export function findErasedImports(context: Context, file: string, options: Tsconfig['options']): Set<number> {
  const program = readProgram(context, file)
  if (!program) return new Set()
  const values = new Set<string>()
  function noteValue(path: NodePath<t.Identifier | t.JSXIdentifier>): void {
    const { name } = path.node
    const isImported = (path.scope.getBinding(name)?.kind ?? 'module') === 'module'
    if (isImported && (roleOf(path) === 'value' || mayBeMetadata(path))) values.add(name)
  }
  // `emitDecoratorMetadata` turns the types in a decorated class into values.
  const mayBeMetadata = (path: NodePath): boolean =>
    Boolean(
      options.emitDecoratorMetadata && path.findParent((each) => each.isClass() && hasDecorator(each.node)),
    )
  programPathOf(program).traverse({
    Identifier: (path) => void (path.parentPath.parent.type !== 'ImportDeclaration' && noteValue(path)),
    JSXIdentifier: noteValue,
    JSX: () => void values.add(options.jsxFactory?.split('.')[0] ?? 'React'),
  })
  const isErased = ({ specifiers }: t.ImportDeclaration): boolean =>
    specifiers.length > 0 && !specifiers.some(({ local }) => values.has(local.name))
  return new Set(
    program.body.flatMap((node) =>
      node.type === 'ImportDeclaration' && isErased(node) ? (node.source.start ?? []) : [],
    ),
  )
}

const hasDecorator = (node: t.Class): boolean =>
  [node, ...node.body.body.flatMap((member) => [member, ...('params' in member ? member.params : [])])].some(
    (each) => 'decorators' in each && each.decorators?.length,
  )
