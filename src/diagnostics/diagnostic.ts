import { explainCharacters } from './characters'
import { type Span, textOf } from './source'

export type DiagnosticCode =
  | 'ambiguous-export'
  | 'ambiguous-module'
  | 'ambiguous-name'
  | 'default-only'
  | 'duplicate-name'
  | 'empty-workspace'
  | 'hidden-global'
  | 'hidden-member'
  | 'invalid-attribute'
  | 'invalid-declaration'
  | 'invalid-form'
  | 'invalid-option'
  | 'invalid-visibility'
  | 'limit'
  | 'lost-condition'
  | 'misleading-super'
  | 'no-disk'
  | 'not-in-tsconfig'
  | 'orphan'
  | 'overridden-export'
  | 'private'
  | 'second-parent'
  | 'switched-off'
  | 'syntax'
  | 'unexpected-cfg'
  | 'unmatched-exception'
  | 'unmet-expectation'
  | 'unreadable-config'
  | 'unreadable-module'
  | 'unresolved-module'
  | 'unresolved-name'
  | 'untyped-module'
  | 'untyped-scope'

export interface Note {
  readonly message: string
  readonly span: Span
}

export interface Advice {
  /** The fix. A function, where it is too costly to work out for faults that are never shown. */
  readonly help?: string | (() => string | undefined)
  readonly notes?: readonly Note[]
}

export interface Diagnostic extends Advice {
  readonly severity: 'error' | 'warning'
  readonly code: DiagnosticCode
  readonly message: string
  readonly span: Span
  /** Those with one subject are one fault, wherever each is met. */
  readonly subject?: string
}

/** Receives a fault and returns, so that one run finds all of them. */
export type Report = (diagnostic: Diagnostic) => void

export const ignore: Report = () => undefined

export function error(code: DiagnosticCode, message: string, span: Span, advice?: Advice): Diagnostic {
  return { severity: 'error', code, message, span, ...advice }
}

export function warning(code: DiagnosticCode, message: string, span: Span, advice?: Advice): Diagnostic {
  return { severity: 'warning', code, message, span, ...advice }
}

export function needsDisk(what: string, span: Span): Diagnostic {
  const help =
    'give Babel a `filename` in a folder on disk; without one, only modules that are named outright expand'
  const message = `${what} needs the disk, but this file has no name or its folder cannot be read`
  return error('no-disk', message, span, { help })
}

export const withNote = (diagnostic: Diagnostic, message: string, span: Span): Diagnostic => ({
  ...diagnostic,
  notes: [...(diagnostic.notes ?? []), { message, span }],
})

export const isError = (diagnostic: Diagnostic): boolean => diagnostic.severity === 'error'

/** A fault that spans more than a word or two is not about one of its characters. */
const LONGEST_WORDS = 80

export const helpOf = ({ help, span, code }: Diagnostic): string | undefined =>
  (CODES_OF_SPELLING.test(code) && span.end - span.start <= LONGEST_WORDS
    ? explainCharacters(textOf(span))
    : undefined) ?? (typeof help === 'function' ? help() : help)

const CODES_OF_SPELLING = /^(syntax|unresolved-|unexpected-cfg|invalid-attribute|unreadable-module)/

/** Collects reports. A fault that is reached by several routes is kept once. */
export function collectDiagnostics(): { readonly diagnostics: Diagnostic[]; readonly report: Report } {
  const diagnostics: Diagnostic[] = []
  const seen = new Set<string>()
  const report: Report = (diagnostic) => {
    const { span, message, subject } = diagnostic
    const key = subject ?? `${span.source.file}\0${span.start}\0${message}`
    if (!seen.has(key)) diagnostics.push(diagnostic)
    seen.add(key)
  }
  return { diagnostics, report }
}
