import { loadCodeFrame } from '../support/libraries'
import { type Diagnostic, helpOf } from './diagnostic'
import { lineStartsOf, positionAt, type Span } from './source'
import { printable, printableLines } from './wording'

const MOST_SHOWN = 20
const FRAME_WIDTH = 160

export type ShowPath = (file: string) => string

interface Style {
  paint(label: string): string
  readonly showPath: ShowPath
}

const PLAIN: Style = { paint: (label) => label, showPath: (file) => file }

/** `src/a.js:3:7` */
export function describePlace({ source, start }: Span, showPath: ShowPath): string {
  const { line, column } = positionAt(source, start)
  return `${printable(showPath(source.file))}:${line}:${column}`
}

/** A diagnostic without code frames, for a tool that shows the position itself. */
export function describeDiagnostic(diagnostic: Diagnostic, showPath: ShowPath): string {
  const { message, notes = [] } = diagnostic
  const help = helpOf(diagnostic)
  const lines = notes.map((note) => `note: ${note.message} (${describePlace(note.span, showPath)})`)
  return [message, ...lines, ...(help ? [`help: ${help}`] : [])].join('\n')
}

export function renderDiagnostic(diagnostic: Diagnostic, style = PLAIN): string {
  const help = helpOf(diagnostic)
  return [
    renderAt(diagnostic.span, diagnostic.severity, diagnostic.message, style),
    ...(diagnostic.notes ?? []).map((note) => renderAt(note.span, 'note', note.message, style)),
    ...(help ? [`${style.paint('help')}: ${printableLines(help)}`] : []),
  ].join('\n')
}

export function renderDiagnostics(diagnostics: readonly Diagnostic[]): string {
  const shown = diagnostics.slice(0, MOST_SHOWN).map((diagnostic) => renderDiagnostic(diagnostic))
  if (diagnostics.length > MOST_SHOWN) shown.push(`… and ${diagnostics.length - MOST_SHOWN} more`)
  return shown.join('\n\n')
}

function renderAt(span: Span, label: string, message: string, style: Style): string {
  const heading = `${style.paint(label)}: ${printableLines(message)}\n  --> ${describePlace(span, style.showPath)}`
  return span.source.text ? `${heading}\n${renderFrame(span)}` : heading
}

/** Frames only the part around the fault, since a line can be a megabyte long. */
function renderFrame({ source, start, end }: Span): string {
  const { line, column } = positionAt(source, start)
  const starts = lineStartsOf(source)
  const skipped = column > FRAME_WIDTH * 0.75 ? column - FRAME_WIDTH / 2 : 0
  const clip = (number: number): string =>
    source.text
      .slice(starts[number - 1], starts[number])
      .slice(skipped, skipped + FRAME_WIDTH)
      .trimEnd()
      .replace(/(?!\t)\p{Cc}/gu, '\ufffd')
  const numbers = [line - 1, line, line + 1].filter((number) => number >= 1 && number <= starts.length)
  const excerpt = numbers.map(clip).join('\n')
  const first = column - skipped
  const last = Math.max(Math.min(first + end - start, clip(line).length + 1), first)
  const location = { start: { line, column: first }, end: { line, column: last } }
  const options = { linesAbove: 1, linesBelow: 1, startLine: numbers[0] }
  return loadCodeFrame().codeFrameColumns(excerpt, location, options)
}
