import type { Span } from '../../diagnostics/source'
import { isTypeScript } from '../../resolve/file-names'
import type { Project } from '../project'
import { findTsconfig } from '../tsconfig'
import { findCycles, stronglyConnectedGroups, type Successors } from './cycles'
import { erasedImportsOf } from './erased-imports'
import { isRunTimeLink, type Link } from './links'

export interface LinkedProject {
  readonly project: Project
  readonly links: ReadonlyMap<string, readonly Link[]>
}

/** For each cycle, the import by which each file of its shortest loop leads to the next. */
export function runTimeCyclesOf(projects: readonly LinkedProject[]): Span[][] {
  const loads = new Map(
    projects.flatMap(({ links }) => [...links].map(([file, each]) => [file, each.filter(isRunTimeLink)])),
  )
  const successors = (): Successors =>
    new Map([...loads].map(([file, each]) => [file, each.flatMap((link) => link.file ?? [])]))
  const suspects = stronglyConnectedGroups(successors())
    .filter((group) => group.length > 1)
    .flat()
    .filter(isTypeScript)
  for (const { project, links } of projects) {
    const files = suspects.filter((file) => links.has(file))
    const rules = files[0] === undefined ? undefined : findTsconfig(project, files[0])?.importRules
    for (const file of files) {
      const erased = erasedImportsOf(project.context, file, rules)
      loads.set(file, loads.get(file)?.filter(({ span }) => !erased.has(span.start)) ?? [])
    }
  }
  return findCycles(successors()).map((loop) =>
    loop.flatMap(
      (file, index) =>
        loads.get(file)?.find((link) => link.file === loop[(index + 1) % loop.length])?.span ?? [],
    ),
  )
}
