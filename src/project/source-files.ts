import { memoize } from '../support/memoize'
import { compareCodePoints } from '../support/text'
import { type Disk, realPathOf } from './context'
import { isComponent, isScript, isSidecar } from './file-names'
import { listFolder } from './folder'
import { ignoreTestFor } from './ignore-rules'
import type { Project } from './project'

/** The real path of each script and component in the package, in code-point order. Sidecars count even if git ignores them. */
export const listImporters = ({ context, folder }: Project): readonly string[] =>
  scanPackage(context.disk, folder)

/** The scripts among those. */
export const listSourceFiles = (project: Project): readonly string[] =>
  listImporters(project).filter(isScript)

const scanPackage = memoize((disk: Disk, folder: string): string[] => {
  const isIgnored = ignoreTestFor(disk, folder)
  const files = new Set<string>()
  const visited = new Set<string>()
  const pending = [folder]
  for (const path of pending) {
    // A link may lead to a folder that was seen already, or to one above it.
    const real = realPathOf(disk, path)
    const listing =
      visited.has(real) || folder.startsWith(real + disk.path.sep) ? undefined : listFolder(disk, path)
    visited.add(real)
    for (const file of listing?.files.values() ?? []) {
      if (isSidecar(file) || ((isScript(file) || isComponent(file)) && !isIgnored(file, false)))
        files.add(realPathOf(disk, file))
    }
    for (const child of listing?.folders.values() ?? []) if (!isIgnored(child, true)) pending.push(child)
  }
  return [...files].sort(compareCodePoints)
})
