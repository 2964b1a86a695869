import type { HubInterface, NodePath } from '@babel/traverse'
import type * as t from '@babel/types'
import type { Context } from '../project/context'
import { readOutline } from '../outline/outline'
import { loadTraverse } from '../support/libraries'
import { memoize } from '../support/memoize'
import type { Expansion } from './expansion'

/** Expands a file outside Babel. Gives `undefined` for one that does not import the macro, or does not parse. */
export const expandModule = memoize((context: Context, file: string): Expansion | undefined => {
  const outline = readOutline(context, file)
  const { program } = outline.macro
  return program && loadExpansion().expandFile(context, outline, () => programPathOf(program))
})

// eslint-disable-next-line @typescript-eslint/no-require-imports -- A project may have no barrel yet.
const loadExpansion = (): typeof import('./expansion') => require('./expansion')

export function programPathOf(program: t.Program): NodePath<t.Program> {
  const file: t.File = { type: 'File', program }
  const hub = {
    buildError: (_node: t.Node, message: string) => new Error(message),
  } as unknown as HubInterface
  const path = loadTraverse().NodePath.get({
    hub,
    parentPath: null,
    parent: file,
    container: file,
    key: 'program',
  })
  return path.setContext() as NodePath<t.Program>
}
