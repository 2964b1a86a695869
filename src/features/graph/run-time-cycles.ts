import type { Span } from '../../diagnostics/source'
import type { Crate } from '../../modules'
import { type Context, findTsconfig, isTypeScript, isTypesOnly, type Tsconfig } from '../../project'
import { stronglyConnectedGroups } from '../../support/collections'
import { findCycles, type Successors } from './cycles'
import { findErasedImports } from './erased-imports'
import type { Link } from './links'

export interface LinkedCrate {
  readonly crate: Crate
  readonly links: ReadonlyMap<string, readonly Link[]>
}

/** For each cycle, the import by which each file of its shortest loop leads to the next. */
export function findRunTimeCycles(crates: readonly LinkedCrate[]): Span[][] {
  const loads = new Map<string, readonly Link[]>()
  for (const [file, links] of crates.flatMap((each) => [...each.links]))
    loads.set(
      file,
      isTypesOnly(file)
        ? []
        : links.filter(({ kind, isTypeStatement }) => kind !== 'dynamic' && !isTypeStatement),
    )
  const successors = (): Successors =>
    new Map([...loads].map(([file, links]) => [file, links.flatMap((link) => link.file ?? [])]))
  const keep = (file: string, isKept: (link: Link) => boolean): void =>
    void loads.set(file, loads.get(file)?.filter(isKept) ?? [])
  /** The files that are still in a cycle, and whose compiler drops the imports that they do not need. */
  function findSuspects(): { file: string; context: Context; options: Tsconfig['options'] }[] {
    const next = successors()
    const inCycles = stronglyConnectedGroups(next).flatMap((group) =>
      group.length > 1 ? group : group.filter((file) => next.get(file)?.includes(file)),
    )
    return crates.flatMap(({ crate: { project }, links }) => {
      const { context, root } = project
      const files = inCycles.filter((file) => links.has(file))
      const probes = [...files.filter(isTypeScript).slice(0, 1), ...(root.file ? [root.file] : [])]
      const options =
        (files.some(isTypeScript) && findTsconfig(context.disk, root.folder, probes)?.options) || {}
      const { verbatimModuleSyntax, preserveValueImports, importsNotUsedAsValues = 'remove' } = options
      // Where imports are kept as written, `import { type A }` becomes `import {}`.
      const keepsImports = verbatimModuleSyntax || preserveValueImports || importsNotUsedAsValues !== 'remove'
      return files
        .filter((file) => !keepsImports || !isTypeScript(file))
        .map((file) => ({ file, context, options }))
    })
  }

  for (const { file } of findSuspects()) keep(file, ({ isTypeOnly }) => !isTypeOnly)
  for (const { file, context, options } of findSuspects().filter((each) => isTypeScript(each.file))) {
    const erased = findErasedImports(context, file, options)
    keep(file, ({ span }) => !erased.has(span.start))
  }
  return findCycles(successors()).map((loop) =>
    loop.flatMap(
      (file, index) =>
        loads.get(file)?.find((link) => link.file === loop[(index + 1) % loop.length])?.span ?? [],
    ),
  )
}
