import { quote } from '../../diagnostics/wording'
import type { Crate } from '../../modules'
import {
  type Context,
  GAP,
  isComponent,
  isScript,
  isWithin,
  pathInProject,
  relativePath,
} from '../../project'
import { groupBy } from '../../support/collections'
import { memoize } from '../../support/memoize'
import { isGlob, listOperands, type Operand, type Role } from './command-lines'
import { type Config, listConfigs } from './configs'
import { listImportedFiles } from './dependencies'
import { type Mention, readMentions } from './mentions'
import { sourceAt, sourceOfUnbuilt, sourcesMatching } from './sources'

// The rule: a file that a config names is an entry point, whatever the tool. The keys above a string say when it is
// only spoken of, and when a glob or a folder counts too.

export interface Entry {
  readonly file: string
  readonly role: Role
  /** The field, config or convention that names it. */
  readonly source: string
}

const ENTRY_KEY =
  /^(entry(Points?|Files?)?|entries|input|main|handler|exports|setupFiles\w*|stories|testMatch|spec(s|Pattern|_files)?|require|entities|migrations|subscribers)$/i
const COMMAND_KEY = /^(scripts?|run|commands?|cmd|exec|execSync|start|\w+(Command|_script))$/
const PASSIVE_KEY =
  /ignore|exclude|coverage|lint|prettier|^(content|purge|overrides|paths|(named)?inputs|outputs?|out(file|dir)|dest|externals?|watch|sideEffects|nyc|c8|xo|\w*dependencies)$/i
/** Its value is a folder that other paths start from. */
const FOLDER_KEY =
  /^(root|rootDir|context|cwd|sourceRoot|srcDir|testDir|spec_dir|appDirectory|working-directory)$/

const INSPECTOR = /lint|prettier|biome|dprint|tailwind|nycrc|c8rc|codecov|cspell|labeler|renovate|sonar/i
const INSPECTOR_LOADS = /plugin|parser|extends|preset|formatter/i
const TEST_TOOL = /test|jest|mocha|\bava\b|karma|jasmine|cypress|playwright|storybook|wdio/i
const OTHER_TOOL = /[jt]sconfig|typedoc|size-limit/
const LIBRARY_TOOL = /\b(lib|library|tsup|tsdown|rslib|jsr|knip|exports|publishConfig|ng-package)\b/

type Meaning = 'nothing' | 'command' | 'entry' | 'file'

function meaningOf(name: string, keys: readonly string[]): Meaning {
  const last = keys.at(-1) ?? ''
  if (/(Proc|Docker|Make)file$/.test(name)) return 'command'
  if (COMMAND_KEY.test(last) || keys.at(-2) === 'scripts') return 'command'
  if (INSPECTOR.test(name)) return keys.some((key) => INSPECTOR_LOADS.test(key)) ? 'file' : 'nothing'
  // Below an entry key the names are the user's own, as in `input: { content: … }`.
  const decisive = keys.find((key) => ENTRY_KEY.test(key) || PASSIVE_KEY.test(key))
  if (decisive) return ENTRY_KEY.test(decisive) || /^(handler|main|entry)$/.test(last) ? 'entry' : 'nothing'
  if (/^(include|files)$/.test(last) && !OTHER_TOOL.test(name) && TEST_TOOL.test([name, ...keys].join()))
    return 'entry'
  return last === 'include' ? 'nothing' : 'file'
}

function roleOf(name: string, keys: readonly string[]): Role | undefined {
  const words = [name, ...keys].join()
  if ([INSPECTOR, TEST_TOOL, OTHER_TOOL].some((tool) => tool.test(words))) return 'tool'
  return LIBRARY_TOOL.test(words) ? 'library' : undefined
}

/** `published` are the library's files. `knownFields` are those of package.json that the caller reads itself. */
export function entriesInConfigs(
  crate: Crate,
  published: ReadonlySet<string>,
  knownFields: readonly string[],
): Entry[] {
  const { project, files } = crate
  const { context } = project
  return listConfigs(crate).flatMap((config) => {
    const { file: configFile, workingFolder } = config
    const shown = pathInProject(project, configFile)
    const name = relativePath(context.disk, workingFolder, configFile).replace(/^(\.\.\/)+(.*\/)?/, '')
    const mentions = mentionsIn(context, JSON.stringify(config)).filter(
      ({ keys: [field = ''] }) => name !== 'package.json' || !knownFields.includes(field),
    )
    const bases = basesOf(crate, config, mentions)
    const named = [...groupBy(mentions, ({ keys }) => keys.join(GAP)).values()].flatMap((group) => {
      const keys = group[0]?.keys ?? []
      const meaning = meaningOf(name, keys)
      const source = keys.length > 0 ? `${quote(keys.join('.'))} in ${shown}` : shown
      const operands = group.flatMap(({ text }): Operand[] =>
        meaning === 'command'
          ? listOperands(text)
          : meaning === 'nothing'
            ? []
            : [{ text, role: roleOf(name, keys) }],
      )
      // A key may be a folder too, as in knip's `workspaces`.
      const folders = [
        ...bases,
        ...keys
          .filter((key) => key.includes('/'))
          .map((key) => context.disk.path.resolve(workingFolder, key)),
      ]
      return [...groupBy(operands, ({ role }) => role)].flatMap(([role, same]) =>
        findNamed(
          crate,
          same.map(({ text }) => text),
          folders,
          meaning !== 'file',
        ).map((file): Entry => ({
          file,
          source,
          role: role ?? (published.has(file) ? 'library' : 'application'),
        })),
      )
    })
    // The crate's own files are followed from there; the others are known only here.
    const isCode = isScript(configFile) || isComponent(configFile)
    const loaded = files.has(configFile)
      ? [{ file: configFile, source: 'a config, or imported by one' }]
      : (isCode ? listImportedFiles(context, configFile) : []).map(({ file }) => ({
          file,
          source: `imported by ${shown}`,
        }))
    return [
      ...named.filter(({ file }) => file !== configFile),
      ...loaded.filter(({ file }) => files.has(file)).map((each): Entry => ({ ...each, role: 'tool' })),
    ]
  })
}

/** Every package of a workspace reads the configs at its top. */
const mentionsIn = memoize((context: Context, config: string): Mention[] => {
  const { file, workingFolder } = JSON.parse(config) as Config
  return readMentions(context, file, workingFolder)
})

/** The folders that a config's paths may start from. */
function basesOf(
  { project }: Crate,
  { file, workingFolder }: Config,
  mentions: readonly Mention[],
): string[] {
  const { disk } = project.context
  const own = [disk.path.dirname(file), workingFolder]
  const written = mentions
    .filter(({ text, keys }) => FOLDER_KEY.test(keys.at(-1) ?? '') && !text.includes(GAP))
    .flatMap(({ text }) => own.map((folder) => disk.path.resolve(folder, text)))
  return [...new Set([...own, ...written.filter((folder) => isWithin(disk, project.folder, folder))])]
}

/** Where the texts are known to name entries, a glob, a folder and a handler such as `src/api.get` count too. */
function findNamed(
  crate: Crate,
  texts: readonly string[],
  bases: readonly string[],
  areEntries: boolean,
): string[] {
  const { disk } = crate.project.context
  // A URL, a bare extension and a text of several lines are no paths.
  const paths = texts
    .filter((text) => !/^[a-z]+:\/\/|^\.[\w.]*\w$|\n/.test(text))
    .map((text) => text.replace(/^(!?)(<rootDir>|\0|\$\{?\w+\}?|\{\w+Root\})\//, '$1./'))
  const isPattern = (path: string): boolean => isGlob(path) || path.includes(GAP) || path.startsWith('!')
  // A gap stands for a name only in a pattern that says where, or it would take every file.
  const globs = paths
    .filter(
      (path) => areEntries && isPattern(path) && (!path.includes(GAP) || /^[^\0]*\w\/[^]*\.\w+$/.test(path)),
    )
    .map((path) => path.replaceAll(GAP, '*'))
  const plain = paths.filter(
    (path) => !isPattern(path) && (areEntries || isScript(path) || /[\\/]/.test(path)),
  )
  const spellings = (path: string): string[] =>
    areEntries && !isScript(path)
      ? [path, path.replace(/(?<=\w)\.(?!json$|s?css$|html$|md$)\w+$/, '')]
      : [path]
  const isNear = (glob: string, base: string): boolean =>
    !disk.path.isAbsolute(glob) || isWithin(disk, base, disk.path.normalize(glob))
  return [
    ...plain.flatMap((path) => {
      const places = bases.flatMap((base) => spellings(path).map((each) => disk.path.resolve(base, each)))
      const found = places.flatMap((place) => sourceAt(crate, place, areEntries) ?? [])
      return found.length > 0 ? found : places.flatMap((place) => sourceOfUnbuilt(crate, place) ?? [])
    }),
    ...bases.flatMap((base) => {
      const near = globs.filter((glob) => isNear(glob, base))
      return near.length > 0 ? sourcesMatching(crate, near, base) : []
    }),
  ]
}
