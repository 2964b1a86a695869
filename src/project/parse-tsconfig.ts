import type { TsConfigJsonResolved } from 'get-tsconfig'
import type { ParseError } from 'jsonc-parser'
import { error, type Report, warning } from '../diagnostics/diagnostic'
import { type Source, spanOfText, startOf } from '../diagnostics/source'
import { quote } from '../diagnostics/wording'
import { getOrCreate } from '../support/collections'
import { loadJsonc, loadTsconfigReader } from '../support/libraries'
import { attempt, isRecord, messageOf } from '../support/text'
import type { Disk } from './context'
import { tryToRead } from './manifest'

export const HELP_FOR_MISSING =
  'install the dependencies, run the tool that writes it (such as `svelte-kit sync` or `nuxt prepare`), or mend the path'

interface JsonFile {
  readonly source: Source
  readonly fields: Record<string, unknown>
}

/** A tsconfig with all that it extends. As TypeScript does, it reports a typing mistake or a missing base and reads on. */
export function parseTsconfig(disk: Disk, path: string, report: Report): TsConfigJsonResolved {
  const files = new Map<string, JsonFile>()
  const basesOf = ({ fields }: JsonFile): unknown[] => [fields.extends ?? []].flat()
  for (;;) {
    const visited: JsonFile[] = []
    const cache = new RecordingCache(disk, (file) => {
      const json = getOrCreate(files, file, () => readJson(disk, file, report))
      visited.push(json)
      return JSON.stringify(json.fields)
    })
    try {
      return loadTsconfigReader().parseTsconfig(path, cache)
    } catch (cause) {
      // get-tsconfig gives up at a missing base, so it is asked again without that one.
      const missing = /^File '(.*)' not found/s.exec(messageOf(cause))?.[1] ?? ''
      const heir = visited.findLast((each) => basesOf(each).includes(missing))
      if (!heir) throw cause
      heir.fields.extends = basesOf(heir).filter((each) => each !== missing)
      const message = `the base ${quote(missing)} is missing, so any aliases in it are not known`
      const span = spanOfText(heir.source, JSON.stringify(missing))
      report(warning('unreadable-config', message, span, { help: HELP_FOR_MISSING }))
    }
  }
}

/** The spaces that TypeScript skips and JSON does not. Each becomes one plain space, so positions hold. */
const ODD_SPACES = /("(?:[^"\\\n]|\\.)*")|[^\S\r\n]|[\u0085\u200b]/g

function readJson(disk: Disk, file: string, report: Report): JsonFile {
  const { text = '', failure } = tryToRead(disk, file)
  const source = { file, text: text.includes('\0') ? '' : text }
  const refuse = (reason: string, help: string, span = startOf(source)): void =>
    report(error('unreadable-config', `cannot read ${disk.path.basename(file)}: ${reason}`, span, { help }))
  if (failure) refuse(messageOf(failure.cause), 'see that you may read it')
  if (source.text !== text) refuse('it is not UTF-8 text', 'save it as UTF-8')
  const errors: ParseError[] = []
  const plain = source.text.replace(ODD_SPACES, (_, string?: string) => string ?? ' ')
  const value: unknown =
    attempt((): unknown => JSON.parse(plain)) ??
    loadJsonc().parse(plain, errors, { allowTrailingComma: true, allowEmptyContent: true })
  const [first] = errors
  if (first) {
    const reason = loadJsonc()
      .printParseErrorCode(first.error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase()
    const span = { source, start: first.offset, end: first.offset + first.length }
    refuse(reason, 'mend the JSON here; until then, imports through its `paths` may be missed', span)
  } else if (value !== undefined && !isRecord(value))
    refuse('it holds no object', 'write its settings in { }')
  const fields = isRecord(value) ? value : {}
  anchorPaths(fields.compilerOptions)
  return { source, fields }
}

/** get-tsconfig refuses `src/*` with no `baseUrl`, which a missing base may hold. TypeScript still follows it. */
function anchorPaths(options: unknown): void {
  if (!isRecord(options) || !isRecord(options.paths)) return
  for (const [key, targets] of Object.entries(options.paths))
    if (Array.isArray(targets))
      options.paths[key] = targets.map((each) => String(each).replace(/^(?!\.\.?(\/|$)|[\\/$]|\w:)/, './'))
}

/** get-tsconfig asks its cache before each call of `fs`. This one answers from the disk, which records the input. */
class RecordingCache extends Map<string, string> {
  constructor(
    private readonly disk: Disk,
    private readonly read: (file: string) => string,
  ) {
    super()
  }

  override get(key: string): string | undefined {
    const [, call, path = ''] = /^(\w+):(.*?)(:utf8)?$/s.exec(key) ?? []
    const file = this.disk.path.normalize(path)
    if (call === 'readFileSync') return this.read(file)
    if (call === 'existsSync') this.disk.kindOf(file)
    return super.get(key)
  }
}
