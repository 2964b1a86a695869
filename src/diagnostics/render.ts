import { loadCodeFrame } from '../support/libraries'
import { type Diagnostic, helpOf } from './diagnostic'
import { lineStartsOf, positionAt, type Span } from './source'

const MOST_SHOWN = 20
const FRAME_WIDTH = 160

export interface Style {
  paint(label: string): string
  showPath(file: string): string
}

const PLAIN: Style = { paint: (label) => label, showPath: (file) => file }

export function renderDiagnostic(diagnostic: Diagnostic, style = PLAIN): string {
  const help = helpOf(diagnostic)
  return [
    renderAt(diagnostic.span, diagnostic.severity, diagnostic.message, style),
    ...(diagnostic.notes ?? []).map((note) => renderAt(note.span, 'note', note.message, style)),
    ...(help ? [`${style.paint('help')}: ${help}`] : []),
  ].join('\n')
}

export function renderDiagnostics(diagnostics: readonly Diagnostic[]): string {
  const shown = diagnostics.slice(0, MOST_SHOWN).map((diagnostic) => renderDiagnostic(diagnostic))
  if (diagnostics.length > MOST_SHOWN) shown.push(`… and ${diagnostics.length - MOST_SHOWN} more`)
  return shown.join('\n\n')
}

function renderAt(span: Span, label: string, message: string, style: Style): string {
  const { line, column } = positionAt(span.source, span.start)
  const heading = `${style.paint(label)}: ${message}\n  --> ${style.showPath(span.source.file)}:${line}:${column}`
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
  const excerpt = '\n'.repeat(Math.max(line - 2, 0)) + numbers.map(clip).join('\n')
  const first = column - skipped
  const last = Math.max(Math.min(first + end - start, clip(line).length + 1), first)
  const location = { start: { line, column: first }, end: { line, column: last } }
  return loadCodeFrame().codeFrameColumns(excerpt, location, { linesAbove: 1, linesBelow: 1 })
}
