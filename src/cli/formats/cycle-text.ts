import { positionAt, type Span } from '../../diagnostics/source'
import { counted } from '../../diagnostics/wording'
import { printable } from './palette'

/** Draws a loop from the import by which each file leads to the next. */
export function formatCycle(imports: readonly Span[], showPath: (file: string) => string): string {
  const lines = imports.map(({ source, start }, index) => {
    const { line, column } = positionAt(source, start)
    return `${index === 0 ? '┌─▶' : '│  '} ${printable(showPath(source.file))}:${line}:${column}\n${index < imports.length - 1 ? '│    ↓' : '└────┘'}`
  })
  return `an import cycle of ${counted(imports.length, 'file')}\n${lines.join('\n')}\n`
}
