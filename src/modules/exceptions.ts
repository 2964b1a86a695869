import { type Diagnostic, type Report, warning } from '../diagnostics/diagnostic'
import { didYouMean, quote } from '../diagnostics/wording'
import type { ModuleDeclaration } from '../lower/declaration'
import { type Disk, hasPartsInOrder, type Match, segmentsOf } from '../project'
import { groupBy } from '../support/collections'
import type { Name } from '../syntax/tree'

export const explainUnmatched = ({ text, span }: Name, listNames: () => string[]): Diagnostic =>
  warning('unmatched-exception', `the exception ${quote(text)} matches no module`, span, {
    help: () => didYouMean(text, listNames()) ?? 'remove it',
  })

const lastSegmentOf = (name: string): string => name.slice(name.lastIndexOf('/') + 1)

/** Applies the `except` of one module's patterns. A group's patterns share an exception, and one match is enough. */
export class Exceptions {
  private readonly matched = new Set<Name>()
  private readonly candidates = new Map<Name, readonly Match[]>()

  constructor(private readonly disk: Disk) {}

  leaveOut({ attributes }: ModuleDeclaration, matches: readonly Match[]): readonly Match[] {
    const { except, isEnabled, isOptional } = attributes
    if (!except) return matches
    const spellings = matches.flatMap((match) => this.spellingsOf(match))
    const byText = groupBy(spellings, ({ text }) => text)
    const excepted = new Set<Match>()
    for (const exception of except) {
      const wanted = plainPathOf(exception.text)
      const found = wanted.includes('*')
        ? spellings.filter((each) => fits(each, wanted))
        : (byText.get(wanted) ?? [])
      for (const { match } of found) excepted.add(match)
      if (found.length > 0) this.matched.add(exception)
      else if (isEnabled && !isOptional) this.candidates.set(exception, matches)
    }
    return matches.filter((match) => !excepted.has(match))
  }

  reportUnmatched(report: Report): void {
    for (const [exception, matches] of this.candidates) {
      const listNames = (): string[] => matches.flatMap(({ name }) => [name, lastSegmentOf(name)])
      if (!this.matched.has(exception)) report(explainUnmatched(exception, listNames))
    }
  }

  /** A module goes by its path or its own name, each with or without its file's extension. */
  private spellingsOf(match: Match): Spelling[] {
    const { name: stem, ext } = this.disk.path.parse(match.found.module.path)
    const path = plainPathOf(match.name)
    const extensions = stem.normalize() === lastSegmentOf(path) ? ['', ext] : ['']
    return [...new Set([path, lastSegmentOf(path)])].flatMap((name) =>
      extensions.map((extension) => ({ match, text: name + extension, extension })),
    )
  }
}

interface Spelling {
  readonly match: Match
  readonly text: string
  readonly extension: string
}

const plainPathOf = (name: string): string =>
  segmentsOf(name)
    .filter((segment) => segment !== '.')
    .join('/')

/** A `*` stands for no slash, and for no extension: `"*s"` does not take `a.js`. */
const fits = ({ text, extension }: Spelling, pattern: string): boolean =>
  pattern.endsWith(extension) &&
  text.split('/').length === pattern.split('/').length &&
  hasPartsInOrder(text, pattern.split('*'))
