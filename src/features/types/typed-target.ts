import { concreteOf } from '../../modules/importable'
import type { Context } from '../../project/context'
import type { Target } from '../../modules/model'
import { readOutline } from '../../outline/outline'
import { moduleAt } from './text'

/**
 * How a declaration file can reach what a barrel means by a target. A barrel's own declaration is reached through
 * its `export`; one that has none stays `local`, and TypeScript cannot be told its type.
 */
export function typedTargetOf(context: Context, file: string, written: Target): Target {
  const target = concreteOf(context, file, written) ?? {
    kind: 'local',
    file,
    name: 'name' in written ? written.name : '',
  }
  if (target.kind !== 'local') return target
  const { exports: exported } = readOutline(context, file)
  const isIt = (each: Target | undefined): boolean => each?.kind === 'local' && each.name === target.name
  const name = isIt(exported.get(target.name)?.target)
    ? target.name
    : [...exported.values()].find((each) => isIt(each.target))?.name
  return name === undefined ? target : { kind: 'member', module: moduleAt(file), name }
}

/** Whether an `import` or an `export … from` can name it. */
export const isInFile = (target: Target): target is Exclude<Target, { kind: 'local' }> =>
  target.kind !== 'local' && (target.module.kind === 'file' || target.module.kind === 'imported')
