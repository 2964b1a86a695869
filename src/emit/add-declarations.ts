import type * as t from '@babel/types'
import MagicString from 'magic-string'
import { ignore } from '../diagnostics/diagnostic'
import { type Span, textOf } from '../diagnostics/source'
import { spanOf } from '../outline/ast'
import type { Outline } from '../outline/outline'
import { parseModule } from '../outline/parse-module'
import { PACKAGE_NAME } from '../outline/templates'
import { tokenize } from '../syntax/tokenizer'
import { continuesLine, guardOf } from './semicolons'
import { styleOf } from './text-style'

/** A file's text with more declarations in it, or `undefined` if it is CommonJS, does not parse or cannot hold them. */
export function addDeclarations(
  outline: Outline,
  declarations: readonly string[],
  within?: Span,
): string | undefined {
  const { source, macro, isCommonJs } = outline
  const program = parseModule(source, ignore)?.program
  if (!program || (isCommonJs && /\b(require|exports)\b/.test(source.text))) return undefined
  // No escape keeps this from being an interpolation.
  if (declarations.some((declaration) => declaration.includes('${'))) return undefined
  const output = new MagicString(source.text)
  const { lineEnd } = styleOf(source.text)
  const template = within ?? macro.templates.findLast(({ tag }) => tag === 'moddef')?.text
  if (template) extendTemplate(output, template, declarations, lineEnd)
  else addTemplate(output, outline, program, declarations, lineEnd)
  return output.toString()
}

function extendTemplate(
  output: MagicString,
  template: Span,
  declarations: readonly string[],
  lineEnd: string,
): void {
  const text = textOf(template)
  const last = tokenize(template).at(-1)
  const hasSeparator = last?.kind === 'symbol' && [',', ';'].includes(last.text)
  if (last && !hasSeparator) output.appendLeft(last.span.end, ',')
  const isOneLine = !text.includes('\n') && !text.includes('//')
  const gap = isOneLine ? ' ' : lineEnd + (/\n([ \t]*)\S/.exec(text)?.[1] ?? '  ')
  const addition =
    declarations.map((declaration) => gap + declaration).join(',') + (hasSeparator ? last.text : '')
  output.appendLeft(
    template.start + text.trimEnd().length,
    isOneLine && !last ? addition.trimStart() : addition,
  )
}

function addTemplate(
  output: MagicString,
  outline: Outline,
  program: t.Program,
  declarations: readonly string[],
  lineEnd: string,
): void {
  const { source, macro, locals } = outline
  const semicolon = /;[ \t]*\r?$/m.test(source.text) ? ';' : ''
  const mark = /\b(from|import)\s*"/.test(source.text) ? '"' : "'"
  const imported = [...macro.tags].find(([, tag]) => tag === 'moddef')?.[0]
  const tag = imported ?? (locals.has('moddef') ? 'declareModules' : 'moddef')
  const body =
    declarations.length > 1
      ? ['', ...declarations.map((each) => `  ${each},`), ''].join(lineEnd)
      : declarations.join('')
  const importLines = imported ? [] : [`import ${tag} from ${mark}${PACKAGE_NAME}${mark}${semicolon}`]
  const lines = [...importLines, '', `${tag}\`${body}\``].join(lineEnd)
  const linesBefore = (place: number, mustEnd: boolean): string =>
    lines + (mustEnd || continuesLine(source.text.slice(place)) ? ';' : semicolon)

  // Linters want imports first, and a directive or a header comment must stay at the top.
  const anchor =
    program.body.findLast((node) => node.type === 'ImportDeclaration') ??
    program.directives.at(-1) ??
    program.interpreter
  const [first] = program.body
  if (anchor) {
    const end = spanOf(source, anchor).end - guardOf(spanOf(source, anchor)).length
    const place = end + (/^[ \t]*(\/\/.*)?/.exec(source.text.slice(end))?.[0].length ?? 0)
    const endsLine = /^(\r?\n|$)/.test(source.text.slice(place))
    output.appendLeft(place, lineEnd + linesBefore(place, !endsLine) + (endsLine ? '' : lineEnd))
  } else {
    const before = source.text.slice(0, first ? spanOf(source, first).start : undefined)
    const header = /^\ufeff?([^]*\n[ \t]*\r?\n)?/.exec(before)?.[0] ?? ''
    const isInComment = header.lastIndexOf('/*') > header.lastIndexOf('*/')
    const place = isInComment ? before.length : header.length
    output.appendLeft(place, linesBefore(place, false) + lineEnd + (first ? lineEnd : ''))
  }
}
