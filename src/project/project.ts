import type { Diagnostic } from '../diagnostics/diagnostic'
import { renderDiagnostics } from '../diagnostics/render'
import { quote } from '../diagnostics/wording'
import type { Context } from './context'
import { type CrateRoot, crateRootOf } from './crate-root'
import { listFolder } from './folder'
import { nearestManifest } from './manifest'
import { optionsFor } from './options'
import { withForwardSlashes } from '../support/text'

/** Wrong use, or a project that cannot be read: nothing was analysed. */
export class ProjectError extends Error {
  override readonly name = 'ProjectError'

  static from(diagnostics: readonly Diagnostic[]): ProjectError {
    return new ProjectError(renderDiagnostics(diagnostics).replace(/^error: /, ''))
  }
}

/** A package, and the build that it is looked at under. */
export interface Project {
  readonly context: Context
  /** The real path of the folder with package.json. */
  readonly folder: string
  readonly name: string
  readonly manifest: Readonly<Record<string, unknown>>
  readonly root: CrateRoot
}

/** Opens the package that a folder lies in. With no package.json above it, the folder is the package. */
export function openProject(base: Context, start: string): Project {
  const { disk } = base
  const real = disk.realPath(disk.path.resolve(base.cwd, start))
  if (!listFolder(disk, real)) throw new ProjectError(`${quote(start)} is not a folder that can be read`)
  const { folder, fields: manifest } = nearestManifest(disk, real) ?? { folder: real, fields: {} }
  // With no package.json, the working folder stands in for the package's.
  const context = base.cwd === folder || nearestManifest(disk, real) ? base : { ...base, cwd: folder }
  const { diagnostics, options } = optionsFor(context, folder)
  if (diagnostics.length > 0) throw ProjectError.from(diagnostics)
  const root = crateRootOf(context, folder)
  if (!listFolder(disk, root.folder) || (root.file && disk.read(root.file) === undefined)) {
    throw new ProjectError(
      `the option \`root\` is ${quote(options.root ?? '')}, which is no folder or source file in ${folder}`,
    )
  }
  const name = typeof manifest.name === 'string' ? manifest.name : disk.path.basename(folder)
  return {
    context,
    folder,
    name,
    manifest,
    root: { ...root, folder: disk.realPath(root.folder), file: root.file && disk.realPath(root.file) },
  }
}

/** From the project's folder, with forward slashes. */
export const pathInProject = ({ context, folder }: Project, file: string): string =>
  context.disk.path.isAbsolute(file) ? withForwardSlashes(context.disk.path.relative(folder, file)) : file

export function isWithin({ disk: { path } }: Context, folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep)
}
