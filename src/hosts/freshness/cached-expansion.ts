import type { NodePath } from '@babel/core'
import type * as t from '@babel/types'
import type { Expansion } from '../../emit/expansion'
import type { Builders } from '../../emit/nodes'
import { PACKAGE_NAME } from '../../outline'
import { type Context, type Inputs, isScript, openFileSystem } from '../../project'
import { attempt } from '../../support/text'

/** An expansion that its host will cache by the file's text alone. */
export interface CachedExpansion {
  readonly types: Builders
  readonly program: NodePath<t.Program>
  readonly context: Context
  readonly expansion: Expansion
  readonly inputs: Inputs
}

/** Whether the text that Babel got is a file of its own on disk. The script of a Vue component is not. */
export function canBeExpandedAgain({ scope }: Expansion): boolean {
  const { file } = scope.outline.source
  return isScript(file) && (attempt(() => openFileSystem().read(file))?.includes(PACKAGE_NAME) ?? false)
}
