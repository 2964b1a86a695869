import type { Span } from '../diagnostics/source'
import { type Outline, PACKAGE_NAME } from '../outline'
import { guardOf } from './text-style'

/** The tag for a template that a command adds to a file, and the import that it needs, if the file has none. */
export function planTag(
  { macro, locals }: Outline,
  mark: string,
  semicolon: string,
): { tag: string; importLine?: string } {
  const imported = [...macro.tags].find(([, tag]) => tag === 'moddef')?.[0]
  const tag = imported ?? (locals.has('moddef') ? 'declareModules' : 'moddef')
  return {
    tag,
    importLine: imported ? undefined : `import ${tag} from ${mark}${PACKAGE_NAME}${mark}${semicolon}`,
  }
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
  const end = statement.end - guardOf(statement).length
  const place = end + (/^[ \t]*(\/\/.*)?/.exec(text.slice(end))?.[0].length ?? 0)
  return { place, endsLine: /^(\r?\n|$)/.test(text.slice(place)) }
}
