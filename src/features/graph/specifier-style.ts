import { type Crate, findFile } from '../../modules'
import { readOutline } from '../../outline'
import {
  ancestorsOf,
  type Context,
  type ExtensionStyle,
  findOwningTsconfig,
  importedBy,
  isGenerated,
  isRelative,
  isScript,
  isTypeScript,
  nearestManifest,
  optionsFor,
  type SpecifierRef,
  withBuild,
} from '../../project'
import { getOrCreate } from '../../support/collections'
import { memoize } from '../../support/memoize'

/** What one hand-written specifier shows. One that leads to JavaScript says nothing of how TypeScript is imported. */
interface Vote {
  readonly isOfTypeScript: boolean
  readonly extension: ExtensionStyle
  /** For a folder's index, imported without an extension. */
  readonly namesIndex?: boolean
}

/** How a file would import others. */
export interface SpecifierStyle {
  readonly extension?: ExtensionStyle
  /** The context under which `specifierWriterFor` writes that extension. */
  readonly context: Context
  /** Adds `/index` to a specifier that was written under that context, if the project does. */
  withIndex(specifier: string): string
}

/** How the project's own relative imports are written, nearest to `file` first, of the ways that its compiler accepts. */
export const extensionStyleOf = (crate: Crate, file?: string): ExtensionStyle | undefined =>
  specifierStyleOf(crate, file ?? crate.project.root.file ?? [...crate.files].find(isScript) ?? '').extension

/**
 * Node's rules ask for extensions in the declarations of an ES package, and a build that adds them takes `.moddef` for one.
 * So there a sidecar's line has `.js` even where the other imports have none.
 */
const publishesEsTypes = ({ project: { manifest } }: Crate, file: string): boolean =>
  isTypeScript(file) &&
  manifest.type === 'module' &&
  ['exports', 'types', 'typings'].some((field) => field in manifest)

/** For a barrel's line. `usual` is the style of its imports, which the line must keep if no other import shows it. */
export function sidecarStyleOf(
  crate: Crate,
  file: string,
  usual = extensionStyleOf(crate, file),
): ExtensionStyle | undefined {
  const isShown = (): boolean =>
    nearestWinner(listCircles(crate, file), (vote) => (vote.isOfTypeScript ? vote.extension : undefined)) ===
    'none'
  return usual === 'none' && publishesEsTypes(crate, file) && isShown() ? 'output' : usual
}

/** The votes of a file, then of its folder, then of each folder above. */
function listCircles(crate: Crate, file: string): Vote[][] {
  const { context } = crate.project
  return [...ancestorsOf(context.disk, file)].map((place) => listVotes(context, crate).get(place) ?? [])
}

/** `sample` is an import of the file's that counts before all others. */
export function specifierStyleOf(crate: Crate, file: string, sample?: SpecifierRef): SpecifierStyle {
  const { context, folder } = crate.project
  const isOfTypeScript = isTypeScript((sample && findFile(context, sample)) ?? file)
  const lines = readOutline(context, file).macro.sidecars.map(({ source }) => ({
    isOfTypeScript,
    extension: extensionOf(source.value, file),
  }))
  const mayBeForced = publishesEsTypes(crate, file) && lines.every(({ extension }) => extension === 'output')
  const chosen = optionsFor(context, folder).options.extension ?? 'auto'
  const around = listCircles(crate, file)
  const circles: (readonly Vote[])[] = [
    sample ? voteOf(context, sample) : [],
    chosen === 'auto' ? [] : [{ isOfTypeScript, extension: chosen }],
    ...(mayBeForced ? [...around, lines] : [lines, ...around]),
  ]
  const { refused, usual } = askCompiler(context, file, isOfTypeScript)
  const extension =
    nearestWinner(circles, (vote) =>
      vote.isOfTypeScript === isOfTypeScript && !refused.includes(vote.extension)
        ? vote.extension
        : undefined,
    ) ?? usual
  const namesIndex = nearestWinner(circles, (vote) => vote.namesIndex)
  // With nothing to go by, TypeScript gets the `.js` that tsc accepts.
  const caller = { name: isTypeScript(file) ? '@babel/cli' : undefined }
  return {
    extension,
    context: withBuild(context, { caller, inlineOptions: { extension } }),
    withIndex: (specifier) =>
      namesIndex && voteOf(context, importedBy(file, specifier))[0]?.namesIndex === false
        ? `${specifier}/index`
        : specifier,
  }
}

function nearestWinner<Choice>(
  circles: readonly (readonly Vote[])[],
  choiceOf: (vote: Vote) => Choice | undefined,
): Choice | undefined {
  for (const votes of circles) {
    const counts = new Map<Choice, number>()
    for (const choice of votes.map(choiceOf))
      if (choice !== undefined) counts.set(choice, (counts.get(choice) ?? 0) + 1)
    if (counts.size > 0) return [...counts].sort(([, left], [, right]) => right - left)[0]?.[0]
  }
}

/** The styles that the file's tsconfig forbids, and the one that goes with it. */
function askCompiler(
  { disk }: Context,
  file: string,
  isOfTypeScript: boolean,
): { refused: ExtensionStyle[]; usual?: ExtensionStyle } {
  const options = findOwningTsconfig(disk, file)?.options
  if (!options) return { refused: [] }
  const { module = '', moduleResolution = module } = options
  const isLikeNode = /node(next|1[6-9]|[2-9]\d)/i.test(moduleResolution)
  const isInEsPackage = nearestManifest(disk, disk.path.dirname(file))?.fields.type === 'module'
  const isEsModule = /\.m[jt]s$/.test(file) || (isInEsPackage && !/\.c[jt]s$/.test(file))
  const refused: ExtensionStyle[] = isLikeNode && isEsModule ? ['none'] : []
  if (!isOfTypeScript) return { refused }
  if (!options.allowImportingTsExtensions && !options.rewriteRelativeImportExtensions) refused.push('source')
  const isBundled = /bundler|preserve/i.test(moduleResolution) || options.noEmit
  return { refused, usual: isLikeNode ? 'output' : isBundled ? 'none' : undefined }
}

const suffixOf = (path: string): string | undefined => /\.\w+$/.exec(path)?.[0]

const extensionOf = (specifier: string, file: string): ExtensionStyle =>
  !isScript(specifier) ? 'none' : suffixOf(specifier) === suffixOf(file) ? 'source' : 'output'

function voteOf(context: Context, module: SpecifierRef): Vote[] {
  const file = findFile(context, module)
  if (!file || !isScript(file) || isGenerated(file)) return []
  const extension = extensionOf(module.specifier, file)
  const isIndex = extension === 'none' && context.disk.path.parse(file).name === 'index'
  const namesIndex = isIndex ? module.specifier.endsWith('/index') : undefined
  return [{ isOfTypeScript: isTypeScript(file), extension, namesIndex }]
}

/** By file, and by each folder above it. */
const listVotes = memoize((context: Context, { files }: Crate): Map<string, Vote[]> => {
  const byPlace = new Map<string, Vote[]>()
  for (const file of [...files].filter((each) => !isGenerated(each))) {
    const votes = readOutline(context, file).imports.flatMap(({ module }) =>
      isRelative(module.specifier) ? voteOf(context, module) : [],
    )
    for (const place of ancestorsOf(context.disk, file))
      for (const vote of votes) getOrCreate(byPlace, place, () => []).push(vote)
  }
  return byPlace
})
