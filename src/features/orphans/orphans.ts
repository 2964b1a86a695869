import { type Diagnostic, warning } from '../../diagnostics/diagnostic'
import { positionAt, type Span, startOf } from '../../diagnostics/source'
import { quote } from '../../diagnostics/wording'
import { expandModule } from '../../emit/expand-module'
import type { Body } from '../../modules/declarations'
import type { Context } from '../../project/context'
import { isScript, isTypeScript, isTypesOnly } from '../../project/file-names'
import { foldersToSearch } from '../../project/find-module'
import { bindingNameOf } from '../../project/identifiers'
import { readOutline } from '../../outline/outline'
import { getOrCreate } from '../../support/memoize'
import { withForwardSlashes } from '../../support/text'
import { printName } from '../../syntax/print'
import { isWord, tokenize } from '../../syntax/tokenizer'
import { underBuild } from '../../project/builds'
import { fileOfPlace, scopeIfBarrel } from '../../modules/declared-modules'
import { dependenciesOf } from '../graph/dependencies'
import { isSupportFile, programEntriesOf, reachedFrom } from '../graph/entry-points'
import { moduleNameFor } from '../../project/module-name'
import { type CrateModule, inlineBodyOf, liesIn, lineageOf } from '../../modules/tree'
import type { Crate } from '../../modules/crate'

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
  /** What stands between the braces of the inline module that it belongs in. */
  readonly within?: Span
  readonly declaration: string
}

const adopterOf = (module: CrateModule): CrateModule | undefined =>
  lineageOf(module).find((each) => each !== module && (each.file ?? each.kind === 'inline'))

function bracedTextOf({ outline }: Body, name: Span): Span | undefined {
  const end = outline.macro.templates.find(({ text }) => text.start <= name.start && name.start < text.end)
    ?.text.end
  const opened: Span[] = []
  for (const { kind, text, span } of tokenize({ ...name, end: end ?? name.end })) {
    if (kind === 'symbol' && text === '{') opened.push(span)
    const opening = kind === 'symbol' && text === '}' ? opened.pop() : undefined
    if (opening && opened.length === 0) return { ...span, start: opening.end, end: span.start }
  }
}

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
  const takenByParent = new Map<CrateModule, Set<string | undefined>>()
  return orphans.map((orphan) => {
    const file = orphan.location
    const adopter = adopterOf(orphan)
    if (!adopter) return { orphan, declaration: `mod ${printName({ text: orphan.name, quoted: false })}` }
    const parent = fileOfPlace(adopter.location)
    const inline = inlineBodyOf(adopter)
    const folders = inline?.whereabouts.folders ?? foldersToSearch(disk, parent)
    const name =
      moduleNameFor(context, folders, file) ??
      withForwardSlashes(disk.path.relative(folders.at(-1)?.path ?? '', file))
    const body = inline ?? scopeIfBarrel(context, parent)?.body
    const taken = getOrCreate(
      takenByParent,
      adopter,
      () =>
        new Set([
          ...[...(body?.items ?? []), ...(body?.switchedOff ?? [])].map((each) => each.bindingName),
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
      within: inline && adopter.declared && bracedTextOf(inline, adopter.declared.declaration.span),
      declaration: `${shared.has(orphan) ? 'pub(crate) ' : ''}mod ${printName({ text: name, quoted: !isWord(name) })}${binding === natural ? '' : ` as ${binding}`}`,
    }
  })
}

export function explainOrphan(
  crate: Crate,
  { orphan, parent, within, declaration }: Adoption,
  showPath: (file: string) => string,
): Diagnostic {
  const templates = parent ? readOutline(crate.project.context, parent).macro.templates : []
  const place = within ?? templates.findLast(({ tag }) => tag === 'moddef')?.text
  const where = place
    ? `add ${quote(declaration)} to the ${within ? 'inline module' : 'template'} at ${showPath(place.source.file)}:${positionAt(place.source, place.start).line}`
    : `add moddef\`${declaration}\` to ${parent ? showPath(parent) : `a new index.${isTypeScript(orphan.location) ? 'ts' : 'js'} beside it`}`
  const message = `nothing declares or imports ${quote(showPath(orphan.location))}`
  return warning('orphan', message, startOf({ file: orphan.location, text: '' }), {
    help: `${where}, or delete the file`,
  })
}
