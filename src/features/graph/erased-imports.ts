import type * as t from '@babel/types'
import { findAbove, findReferences, type NodeSite, readProgram } from '../../outline'
import type { Context, Tsconfig } from '../../project'

/**
 * The imports that TypeScript drops, since no name of theirs is used as a value, by where each specifier starts.
 * It takes a whole tree and a walk with scopes, so it is asked only of files in a cycle.
 */
export function findErasedImports(context: Context, file: string, options: Tsconfig['options']): Set<number> {
  const program = readProgram(context, file)
  if (!program) return new Set()
  const values = new Set<string>()
  const { references } = findReferences(program, ({ node }) => {
    if (node.type.startsWith('JSXOpening')) values.add(options.jsxFactory?.split('.')[0] ?? 'React')
  })
  // `emitDecoratorMetadata` turns the types in a decorated class into values.
  const mayBeMetadata = (site: NodeSite): unknown =>
    options.emitDecoratorMetadata &&
    findAbove(site, ({ node }) => node.type === 'ClassDeclaration' && hasDecorator(node))
  for (const { name, role, site, variable } of references)
    if (variable?.scope.node === program && (role === 'value' || mayBeMetadata(site))) values.add(name)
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
