import { type Diagnostic, warning } from '../diagnostics/diagnostic'
import { positionAt, startOf } from '../diagnostics/source'
import { quote } from '../diagnostics/wording'
import { expandModule } from '../emit/expand-module'
import type { Context } from '../resolve/context'
import { isScript, isTypeScript, isTypesOnly } from '../resolve/file-names'
import { findModule, foldersToSearch, moduleNameOf } from '../resolve/find-module'
import { bindingNameOf } from '../resolve/identifiers'
import { readOutline } from '../resolve/outline'
import { getOrCreate } from '../support/memoize'
import { withForwardSlashes } from '../support/text'
import { printName } from '../syntax/print'
import { isWord } from '../syntax/tokenizer'
import { underBuild } from './builds'
import { scopeIfBarrel } from './declarations'
import { dependenciesOf } from './dependencies'
import { isSupportFile, programEntriesOf, reachedFrom } from './entry-points'
import { type CrateModule, liesIn, lineageOf } from './reach'
import type { Crate } from './tree'

/** Source files that nothing declares and nothing reaches. `undefined` where no entry point is known to start from. */
export function findOrphans(
  crate: Crate,
  entries: readonly string[] = programEntriesOf(crate),
): CrateModule[] | undefined {
  if (entries.length === 0) return undefined
  const { project, files } = crate
  const support = [...files].filter((file) => isSupportFile(project, file))
  const reached = reachedFrom(crate, underBuild(project.context, 'every'), [...entries, ...support])
  return [...files]
    .filter((file) => !reached.has(file) && isScript(file) && !isTypesOnly(file))
    .map((file) => crate.moduleOf(file))
    .filter(({ declared, kind }) => !declared && kind === 'file')
}

/** The declaration that would link an orphan in, and the file that it belongs in. */
export interface Adoption {
  readonly orphan: CrateModule
  readonly parent?: string
  readonly declaration: string
}

const adopterOf = (module: CrateModule): CrateModule | undefined =>
  lineageOf(module).find((each) => each !== module && each.file)

/** The modules for which a private declaration would make some import illegal. */
function importedFromAfar(crate: Crate, context: Context): Set<CrateModule> {
  const shared = new Set<CrateModule>()
  for (const importer of crate.files) {
    for (const { file } of dependenciesOf(context, importer)) {
      for (const module of file && crate.files.has(file) ? lineageOf(crate.moduleOf(file)) : [])
        if (!liesIn(crate.moduleOf(importer), adopterOf(module))) shared.add(module)
    }
  }
  return shared
}

export function planAdoptions(crate: Crate, orphans: readonly CrateModule[]): Adoption[] {
  if (orphans.length === 0) return []
  const context = underBuild(crate.project.context, 'every')
  const { disk } = context
  const shared = importedFromAfar(crate, context)
  const takenByParent = new Map<string, Set<string | undefined>>()
  return orphans.map((orphan) => {
    const file = orphan.location
    const parent = adopterOf(orphan)?.file
    if (!parent) return { orphan, declaration: `mod ${printName({ text: orphan.name, quoted: false })}` }
    const folders = foldersToSearch(disk, parent)
    const stem = moduleNameOf(disk, file)
    const forms = [
      ...(stem === 'index' ? [disk.path.dirname(file)] : []),
      disk.path.join(disk.path.dirname(file), stem),
      file,
    ]
    const names = forms.flatMap((form) =>
      folders.map(({ path }) => withForwardSlashes(disk.path.relative(path, form))),
    )
    const leadsToFile = (name: string): boolean => {
      const found = findModule(context, folders, name)
      return found?.module.path === file && !found.rival
    }
    const name = names.find(leadsToFile) ?? names.at(-1) ?? stem
    const scope = scopeIfBarrel(context, parent)
    const taken = getOrCreate(
      takenByParent,
      parent,
      () =>
        new Set([
          ...[...(scope?.entries ?? []), ...(scope?.switchedOff ?? [])].map((each) => each.bindingName),
          ...(expandModule(context, parent)?.uses.names.keys() ?? []),
        ]),
    )
    const natural = bindingNameOf(name, name.endsWith(disk.path.basename(file)))
    let binding = natural
    // A name that is in use, or that is a global, would change what the parent's code means.
    for (let count = 2; binding && (taken.has(binding) || binding in globalThis); count++)
      binding = `${natural}${count}`
    taken.add(binding)
    return {
      orphan,
      parent,
      declaration: `${shared.has(orphan) ? 'pub(crate) ' : ''}mod ${printName({ text: name, quoted: !isWord(name) })}${binding === natural ? '' : ` as ${binding}`}`,
    }
  })
}

export function explainOrphan(
  crate: Crate,
  { orphan, parent, declaration }: Adoption,
  showPath: (file: string) => string,
): Diagnostic {
  const template = parent ? readOutline(crate.project.context, parent).macro.templates.at(-1) : undefined
  const where = template
    ? `add ${quote(declaration)} to the template at ${showPath(template.text.source.file)}:${positionAt(template.text.source, template.text.start).line}`
    : `add moddef\`${declaration}\` to ${parent ? showPath(parent) : `a new index.${isTypeScript(orphan.location) ? 'ts' : 'js'} beside it`}`
  const message = `nothing declares or imports ${quote(showPath(orphan.location))}`
  return warning('orphan', message, startOf({ file: orphan.location, text: '' }), {
    help: `${where}, or delete the file`,
  })
}
