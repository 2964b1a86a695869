import { type Span, textOf } from '../diagnostics/source'
import { type Outline, PACKAGE_NAME } from '../outline'
import { isIdentifierName } from '../project'

/** Where a formatter would break a line. */
export const WIDTH = 80

/** How a file is laid out, for new lines to match. */
export const styleOf = (text: string): { lineEnd: string; indent: string } => ({
  lineEnd: /\r?\n/.exec(text)?.[0] ?? '\n',
  indent: /^(\t| {2,4}(?![ *]))/m.exec(text)?.[1] ?? '  ',
})

/** In code without semicolons, a statement's own may stand at the start of the next line, and is that line's guard. */
export const guardOf = (statement: Span): string => /\s+;$/.exec(textOf(statement).slice(-200))?.[0] ?? ''

export const endBeforeGuard = (statement: Span): number => statement.end - guardOf(statement).length

/** Whether this code would be read as more of an expression before it. */
export function continuesLine(code: string): boolean {
  const gap = /^(\s|\/\/.*|\/\*[^]*?\*\/)*/.exec(code)?.[0] ?? ''
  return /[([`+\-/<]/.test(code.charAt(gap.length))
}

/** A string in single quotes. */
export const literal = (text: string): string =>
  `'${JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\"|\\.|['\u2028\u2029]/g, escapeForSingleQuotes)}'`

function escapeForSingleQuotes(match: string): string {
  if (match.startsWith('\\')) return match === '\\"' ? '"' : match
  return match === "'" ? "\\'" : `\\u${match.charCodeAt(0).toString(16)}`
}

export const exportName = (name: string): string => (isIdentifierName(name) ? name : literal(name))

/** The tag for a template that a command adds to a file, and the import that it needs, if the file has none. */
export function planTag(
  { macro, locals }: Outline,
  mark: string,
  semicolon: string,
): { tag: string; importLine?: string } {
  const imported = [...macro.tags].find(([, tag]) => tag === 'moddef')?.[0]
  const tag = imported ?? (locals.has('moddef') ? 'declareModules' : 'moddef')
  return imported
    ? { tag }
    : { tag, importLine: `import ${tag} from ${mark}${PACKAGE_NAME}${mark}${semicolon}` }
}

/** A template from its indented lines, each of which ends in a comma. One that may stand on the tag's line loses both. */
export function printTemplate(
  tag: string,
  lines: readonly string[],
  lineEnd: string,
  isShort: boolean,
): string {
  return isShort
    ? `${tag}\`${lines.join('').trim().slice(0, -1)}\``
    : [`${tag}\``, ...lines, '`'].join(lineEnd)
}

/** Where a line can follow a statement: past the comment that ends its line. `endsLine` is false if more code follows. */
export function placeAfter(statement: Span): { place: number; endsLine: boolean } {
  const { text } = statement.source
  const end = endBeforeGuard(statement)
  const place = end + (/^[ \t]*(\/\/.*)?/.exec(text.slice(end))?.[0].length ?? 0)
  return { place, endsLine: /^(\r?\n|$)/.test(text.slice(place)) }
}

/** The text of a comment, whose later lines lose the indentation of its first. Lines end in `\n`. */
export function outdent({ source: { text }, start }: Span, comment: string): string {
  const [margin = ''] = /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', start) + 1, start)) ?? []
  return comment.replaceAll('\r\n', '\n').replaceAll(`\n${margin}`, '\n')
}
