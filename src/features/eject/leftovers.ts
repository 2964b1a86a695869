import { positionAt } from '../../diagnostics/source'
import {
  findWorkspace,
  ignoreTestFor,
  isComponent,
  isGenerated,
  isScript,
  listFolder,
  type Project,
  readText,
} from '../../project'
import { reachable } from '../../support/collections'
import { compareCodePoints } from '../../support/text'

const SETTINGS = /(\.(json[c5]?|ya?ml|toml)|^\.\w+rc)$/
const WRITTEN_BY_INSTALLERS = /^(.*[-.]lock\.\w+|npm-shrinkwrap\.json|\.pnp\..*|\.yarn)$/

/** The package, one of its ESLint rules, or a generated file. */
const IN_CODE = /\bmoddef(\.macro|\/\w|-env)/
/** Settings also run the command. The dependency itself goes with the package. */
const IN_SETTINGS = /\bmoddef\b(?!\.macro"\s*:\s*")/

export interface Leftover {
  readonly file: string
  readonly line: number
}

/**
 * The first line of each file that still needs the package. It looks at the whole workspace, and into the dot-folders,
 * components and configs that hold no module. `written` has the new texts.
 */
export function listLeftovers(
  { context: { disk }, folder }: Project,
  written: ReadonlyMap<string, string>,
): Leftover[] {
  const top = findWorkspace(disk, folder)?.folder ?? folder
  const isIgnored = ignoreTestFor(disk, top, 'all that git tracks')
  function entriesOf(path: string, kind: 'files' | 'folders'): string[] {
    const listing = listFolder(disk, path)
    return [...(listing?.[kind] ?? [])].flatMap(([name, entry]) =>
      WRITTEN_BY_INSTALLERS.test(name) || listing?.links.has(entry) || isIgnored(entry, kind === 'folders')
        ? []
        : entry,
    )
  }
  return [...reachable([top], (path) => entriesOf(path, 'folders'))]
    .flatMap((path) => entriesOf(path, 'files'))
    .sort(compareCodePoints)
    .flatMap((file) => {
      const isCode = (isScript(file) || isComponent(file)) && !isGenerated(file)
      if (!isCode && !SETTINGS.test(disk.path.basename(file))) return []
      const text = written.get(file) ?? readText(disk, file) ?? ''
      const index = text.search(isCode ? IN_CODE : IN_SETTINGS)
      return index < 0 ? [] : { file, line: positionAt({ file, text }, index).line }
    })
}
