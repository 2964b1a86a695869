import { type Disk, readText, realPathOf, SCRIPT_EXTENSIONS } from '../../project'
import { type ConfigFile, openConfig, parseConfig, Unsafe } from './config-file'

export interface Change {
  readonly file: string
  /** Absent for a new file. */
  readonly before?: string
  readonly after: string
}

/** One thing that the project lacks. */
export interface Step {
  readonly file: string
  /** In the imperative, as in "set up Vite". */
  readonly action: string
  /** Present if a person must take the step. */
  readonly manual?: { readonly reason: string; readonly lines: readonly string[] }
}

/** The edits planned so far. Files go by their real path, so a config that is linked or shared is edited once. */
export class Draft {
  readonly changes = new Map<string, Change>()
  readonly steps: Step[] = []

  constructor(private readonly disk: Disk) {}

  read(path: string): string | undefined {
    const file = realPathOf(this.disk, path)
    return this.changes.get(file)?.after ?? readText(this.disk, file)
  }

  note(step: Step): void {
    if (!this.steps.some(({ file, action }) => file === step.file && action === step.action))
      this.steps.push(step)
  }

  /** Makes the whole edit or none of it. A missing file starts as `blank`. */
  edit(
    path: string,
    action: string,
    lines: readonly string[],
    change: (config: ConfigFile) => void,
    blank = '',
  ): void {
    const file = realPathOf(this.disk, path)
    try {
      const config = this.open(file, this.read(file) ?? blank)
      if (!config) throw new Unsafe('it cannot be read as JavaScript or JSON')
      if (config.text.includes('\ufffd')) throw new Unsafe('it may not be UTF-8')
      change(config)
      const after = config.output.toString()
      if (after === config.text) return
      if (!parseConfig(file, after)) throw new Unsafe('it would not parse after the edit')
      this.changes.set(file, { file, before: readText(this.disk, file), after })
      this.note({ file, action })
    } catch (cause) {
      if (!(cause instanceof Unsafe)) throw cause
      this.note({ file, action, manual: { reason: cause.message, lines } })
    }
  }

  private open(file: string, text: string): ConfigFile | undefined {
    const { path } = this.disk
    return openConfig(file, text, (specifier) => {
      if (!specifier.startsWith('.')) return undefined
      const start = path.resolve(path.dirname(file), specifier)
      const names = [start, start.replace(/js$/, 'ts'), ...SCRIPT_EXTENSIONS.map((each) => start + each)]
      const found = names.find((name) => this.read(name) !== undefined)
      return found === undefined ? undefined : this.open(realPathOf(this.disk, found), this.read(found) ?? '')
    })
  }
}
