import type { Span } from '../../diagnostics/source'
import type { Context } from '../../project/context'
import { isTypeScript, isTypesOnly } from '../../project/file-names'
import type { Project } from '../../project/project'
import { findTsconfig, type ImportRules } from '../../project/tsconfig'
import { findCycles, stronglyConnectedGroups, type Successors } from './cycles'
import { erasedImportsOf, keptImportsOf } from './erased-imports'
import type { Link } from './links'

export interface LinkedProject {
  readonly project: Project
  readonly links: ReadonlyMap<string, readonly Link[]>
}

/** For each cycle, the import by which each file of its shortest loop leads to the next. */
export function runTimeCyclesOf(projects: readonly LinkedProject[]): Span[][] {
  const loads = new Map(
    projects.flatMap(({ links }) =>
      [...links].map(([file, each]) => [
        file,
        isTypesOnly(file) ? [] : each.filter(({ kind }) => kind !== 'dynamic'),
      ]),
    ),
  )
  const successors = (): Successors =>
    new Map([...loads].map(([file, each]) => [file, each.flatMap((link) => link.file ?? [])]))
  const keep = (file: string, isKept: (link: Link) => boolean): void =>
    void loads.set(file, loads.get(file)?.filter(isKept) ?? [])
  /** The TypeScript files that are still in a cycle. Only these repay a second parse. */
  function findSuspects(): { file: string; context: Context; rules?: ImportRules }[] {
    const next = successors()
    const suspects = stronglyConnectedGroups(next)
      .flatMap((group) => (group.length > 1 ? group : group.filter((file) => next.get(file)?.includes(file))))
      .filter(isTypeScript)
    return projects.flatMap(({ project, links }) => {
      const files = suspects.filter((file) => links.has(file))
      const rules = files[0] === undefined ? undefined : findTsconfig(project, files[0])?.importRules
      return files.map((file) => ({ file, context: project.context, rules }))
    })
  }

  const keptByFile = new Map(
    findSuspects()
      .filter(({ file, rules }) => rules?.keepsUnused && loads.get(file)?.some((link) => link.isTypeOnly))
      .map(({ file, context }) => [file, keptImportsOf(context, file)]),
  )
  for (const file of loads.keys())
    keep(file, ({ isTypeOnly, span }) => !isTypeOnly || Boolean(keptByFile.get(file)?.has(span.start)))
  for (const { file, context, rules } of findSuspects()) {
    const erased = erasedImportsOf(context, file, rules)
    keep(file, ({ span }) => !erased.has(span.start))
  }
  return findCycles(successors()).map((loop) =>
    loop.flatMap(
      (file, index) =>
        loads.get(file)?.find((link) => link.file === loop[(index + 1) % loop.length])?.span ?? [],
    ),
  )
}
