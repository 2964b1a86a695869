import { type Diagnostic, warning } from '../../diagnostics/diagnostic'
import { positionAt, type Span, startOf } from '../../diagnostics/source'
import { counted, quote } from '../../diagnostics/wording'
import { expandFile } from '../../emit/expansion'
import { type Crate, findDeclarations, liesIn, lineageOf, type ModuleNode } from '../../modules'
import { findLastTemplate, findTemplateAt, type Outline, readImporter, readOutline } from '../../outline'
import {
  bindingNameOf,
  type Context,
  findModuleName,
  foldersToSearch,
  isScript,
  isTypeScript,
  relativePath,
  withBuild,
} from '../../project'
import { getOrCreate } from '../../support/collections'
import { printName } from '../../syntax/print'
import { isWord, tokenize } from '../../syntax/tokenizer'
import { listImportedFiles } from '../graph/dependencies'
import { isSupportFile, listEntries } from '../graph/entry-points'
import { findMaybeReached } from '../graph/maybe-reached'
import { findLiveFiles } from './live-files'

/** Source files that nothing declares and nothing reaches. `undefined` where no entry point is known to start from. */
export function findOrphans(crate: Crate, chosen?: readonly string[]): ModuleNode[] | undefined {
  const { project, files } = crate
  const entries = listEntries(project.context, crate)
  const starts = chosen ?? entries.filter(({ role }) => role !== 'tool').map(({ file }) => file)
  if (starts.length === 0) return undefined
  const support = [
    ...entries.filter(({ role }) => role === 'tool').map(({ file }) => file),
    ...[...files].filter((file) => isSupportFile(project, file)),
    ...findMaybeReached(crate, files).keys(),
  ]
  const live = findLiveFiles(crate, [...starts, ...support])
  return [...files]
    .filter((file) => !live.has(file) && isScript(file))
    .map((file) => crate.nodeAt(file))
    .filter(({ declared, kind }) => !declared && kind === 'file')
}

/** The declaration that would link an orphan in, and the file that it belongs in. */
export interface Addition {
  readonly orphan: ModuleNode
  readonly parent?: string
  /** What stands between the braces of the inline module that it belongs in. */
  readonly within?: Span
  readonly declaration: string
  /** Why `--fix` left it alone, and what to do. */
  readonly refusal?: string
}

const declarerOf = (module: ModuleNode): ModuleNode | undefined =>
  lineageOf(module).find((each) => each !== module && (each.file ?? each.kind === 'inline'))

function bracedTextOf(outline: Outline, name: Span): Span | undefined {
  const end = findTemplateAt(outline.macro, name)?.text.end
  const opened: Span[] = []
  for (const { kind, text, span } of tokenize({ ...name, end: end ?? name.end })) {
    if (kind === 'symbol' && text === '{') opened.push(span)
    const opening = kind === 'symbol' && text === '}' ? opened.pop() : undefined
    if (opening && opened.length === 0) return { ...span, start: opening.end, end: span.start }
  }
}

/** The modules for which a private declaration would make some import illegal. */
function importedFromAfar(crate: Crate, context: Context): Set<ModuleNode> {
  const shared = new Set<ModuleNode>()
  for (const importer of crate.files) {
    for (const { file } of listImportedFiles(context, importer)) {
      for (const module of crate.files.has(file) ? lineageOf(crate.nodeAt(file)) : [])
        if (!liesIn(crate.nodeAt(importer), declarerOf(module))) shared.add(module)
    }
  }
  return shared
}

export function planAdditions(crate: Crate, orphans: readonly ModuleNode[]): Addition[] {
  if (orphans.length === 0) return []
  const context = withBuild(crate.project.context, { coversEveryBuild: true })
  const { disk } = context
  const shared = importedFromAfar(crate, context)
  const takenByParent = new Map<ModuleNode, Set<string | undefined>>()
  const namesTakenIn = (declarer: ModuleNode): Set<string | undefined> =>
    getOrCreate(takenByParent, declarer, () => {
      const { items = [], switchedOff = [] } = findDeclarations(context, declarer.id) ?? {}
      const used = expandFile(context, declarer.location)?.uses.names.keys() ?? []
      return new Set([...[...items, ...switchedOff].map((each) => each.bindingName), ...used])
    })
  return orphans.map((orphan) => {
    const file = orphan.location
    const declarer = declarerOf(orphan)
    if (!declarer) return { orphan, declaration: `mod ${printName({ text: orphan.name, quoted: false })}` }
    const parent = declarer.location
    const inline = declarer.id.kind === 'inline' ? declarer.id.declarations : undefined
    const folders = inline?.search.folders ?? foldersToSearch(disk, parent)
    const name =
      findModuleName(context, folders, file) ?? relativePath(disk, folders.at(-1)?.path ?? '', file)
    const taken = namesTakenIn(declarer)
    const natural = bindingNameOf(name, name.endsWith(disk.path.basename(file)))
    let binding = natural
    // A name that is in use, or that is a global, would change what the parent's code means.
    for (let count = 2; binding && (taken.has(binding) || binding in globalThis); count++)
      binding = `${natural}${count}`
    taken.add(binding)
    return {
      orphan,
      parent,
      within: inline && declarer.declared && bracedTextOf(inline.outline, declarer.declared.declaration.span),
      declaration: `${shared.has(orphan) ? 'pub(crate) ' : ''}mod ${printName({ text: name, quoted: !isWord(name) })}${binding === natural ? '' : ` as ${binding}`}`,
    }
  })
}

/** An import of which nothing is written may load any seeming orphan. */
export function explainComputed({ project, files }: Crate): Diagnostic[] {
  const [first, ...rest] = [...files]
    .filter((file) => !isSupportFile(project, file))
    .flatMap((file) => readImporter(project.context, file).computed)
  const others = rest.length > 0 ? `, like ${counted(rest.length, 'other')},` : ''
  const help = 'if it loads one, write the folder in the specifier, or name the file in a config'
  return first
    ? [
        warning(
          'unresolved-module',
          `this specifier${others} is computed, so it may load a seeming orphan`,
          first,
          { help },
        ),
      ]
    : []
}

export function explainOrphan(
  crate: Crate,
  { orphan, parent, within, declaration, refusal }: Addition,
  showPath: (file: string) => string,
): Diagnostic {
  const place =
    within ?? (parent ? findLastTemplate(readOutline(crate.project.context, parent).macro) : undefined)
  const where = place
    ? `add ${quote(declaration)} to the ${within ? 'inline module' : 'template'} at ${showPath(place.source.file)}:${positionAt(place.source, place.start).line}`
    : `add moddef\`${declaration}\` to ${parent ? showPath(parent) : `a new index.${isTypeScript(orphan.location) ? 'ts' : 'js'} beside it`}`
  const message = `nothing declares or imports ${quote(showPath(orphan.location))}`
  return warning('orphan', message, startOf({ file: orphan.location, text: '' }), {
    help: refusal ?? `${where}, or delete the file`,
  })
}
