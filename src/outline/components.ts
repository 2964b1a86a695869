import type * as t from '@babel/types'
import { type Report, warning } from '../diagnostics/diagnostic'
import type { Source, Span } from '../diagnostics/source'
import { quote } from '../diagnostics/wording'
import { loadHtmlParser } from '../support/libraries'
import { parseModule } from './parse-module'

// A component is a Vue, Svelte, Astro, MDX or HTML file. Its scripts are parsed where they stand, so each node has its
// position in the whole file.

interface Script extends Pick<Span, 'start' | 'end'> {
  readonly language: string
}

/** A specifier in the markup: a script's `src`, or an `import()` in an expression. */
export interface MarkupImport {
  readonly specifier: string
  readonly kind: 'static' | 'dynamic' | 'url'
  readonly span: Span
}

export interface Component {
  /** The statements of all its scripts. */
  readonly ast: t.File
  readonly inMarkup: readonly MarkupImport[]
}

const LANGUAGES: Readonly<Record<string, string | undefined>> = { javascript: 'js', typescript: 'ts' }
const SCRIPT_TYPE = /^(|module|(text|application)\/(x-)?(javascript|ecmascript|typescript|babel|jsx))$/i
const FRONT_MATTER = /^(\ufeff?(?:\s|<!--(?:(?!-->)[^])*-->)*---)([^]*?)^[ \t]*---/m
const IMPORT_IN_MARKUP = /\bimport\s*\(\s*(?=(['"`])([^'"`\n$]+)\1\s*[,)])/g

/** An `export` of MDX may have blank lines in it. This many paragraphs are tried for one statement. */
const MOST_PARAGRAPHS = 100

export function parseComponent(source: Source, report: Report): Component {
  const isPage = /\.html?$/.test(source.file)
  const { scripts, inMarkup } = source.file.endsWith('.mdx') ? splitMdx(source) : splitMarkup(source, isPage)
  // A page is often a template for some server, and what is not JavaScript there breaks no build.
  const reportFault: Report = (fault) => report(isPage ? { ...fault, severity: 'warning' } : fault)
  const files = scripts.flatMap((script) => parseScript(source, script, reportFault) ?? [])
  const body = files.flatMap(({ program }) => program.body)
  const program: t.Program = { type: 'Program', sourceType: 'module', directives: [], body }
  return { ast: { type: 'File', program, comments: files.flatMap((each) => each.comments ?? []) }, inMarkup }
}

function parseScript(source: Source, { start, end, language }: Script, report: Report): t.File | undefined {
  if (!/^[jt]sx?$/.test(language)) {
    const message = `this script is in ${quote(language)}, so its imports cannot be read`
    return void report(warning('unreadable-module', message, { source, start, end: start }))
  }
  const part = { file: `${source.file}.${language}`, text: source.text.slice(start, end) }
  return parseModule(part, (fault) => report({ ...fault, span: { ...fault.span, source } }), undefined, start)
}

/** A carriage return may end a line by itself. No position moves. */
const withLineFeeds = (text: string): string => text.replace(/\r(?!\n)/g, '\n')

interface Parts extends Pick<Component, 'inMarkup'> {
  readonly scripts: readonly Script[]
}

function splitMarkup(source: Source, isPage: boolean): Parts {
  const { file } = source
  const text = withLineFeeds(source.text)
  const isAstro = file.endsWith('.astro')
  const front = isAstro ? FRONT_MATTER.exec(text) : null
  const [whole = '', opening = '', code = ''] = front?.index === 0 ? front : []
  const scripts: Script[] = whole
    ? [{ start: opening.length, end: opening.length + code.length, language: 'ts' }]
    : []
  const inMarkup: MarkupImport[] = []
  const notMarkup = [{ start: 0, end: whole.length }]
  let open: (Omit<Script, 'end'> & { isRead: boolean }) | undefined

  function enterScript({ src, type = '', lang = '', ...others }: Record<string, string | undefined>): void {
    const tag = text.slice(parser.startIndex, parser.endIndex)
    const named = lang || (/typescript/i.test(type) || isAstro ? 'ts' : 'js')
    // In a component, `{@html '<script>…'}` is text.
    const isTag =
      isPage ||
      /(^|[>\n\ufeff])[ \t]*$/.test(text.slice(Math.max(parser.startIndex - 80, 0), parser.startIndex))
    const isRead = isTag && SCRIPT_TYPE.test(type)
    open = { start: parser.endIndex + 1, language: LANGUAGES[named] ?? named, isRead }
    if (!isRead || !src || /^(\/\/|[a-z][\w+.-]*:)|[{%<]/i.test(src)) return
    const start = parser.startIndex + Math.max(tag.lastIndexOf(src), 0)
    const isBundled =
      type === 'module' || file.endsWith('.vue') || (isAstro && Object.keys(others).length === 0)
    const specifier = isPage && !/^\.{0,2}\//.test(src) ? `./${src}` : src
    inMarkup.push({
      specifier,
      kind: isBundled ? 'static' : 'url',
      span: { source, start, end: start + src.length },
    })
  }

  function leaveScript(): void {
    const script = open && { ...open, end: Math.max(parser.startIndex, open.start) }
    if (script) notMarkup.push(script)
    if (script?.isRead && /\b(import|export|require)\b|<reference/.test(text.slice(script.start, script.end)))
      scripts.push(script)
    open = undefined
  }

  const parser = new (loadHtmlParser().Parser)(
    {
      onopentag: (name, attributes) => void (name === 'script' && enterScript(attributes)),
      onclosetag: (name) => void (name === 'script' && leaveScript()),
      oncomment: () => void notMarkup.push({ start: parser.startIndex, end: parser.endIndex }),
    },
    { lowerCaseTags: isPage, recognizeSelfClosing: !isPage, decodeEntities: false },
  )
  // The tokenizer takes `<Title>` and `<Textarea>` for HTML's own, whose content is raw text.
  const markup = isPage ? text : text.replace(/(?<=<\/?)[A-Z]/g, 'C')
  parser.end(' '.repeat(whole.length) + markup.slice(whole.length))
  return { scripts, inMarkup: isPage ? inMarkup : [...inMarkup, ...findImportsOutside(source, notMarkup)] }
}

/** The ranges are in the order of the text. */
function findImportsOutside(source: Source, ranges: readonly Pick<Span, 'start' | 'end'>[]): MarkupImport[] {
  return ranges.flatMap(({ end: from }, index) =>
    Array.from(source.text.slice(from, ranges[index + 1]?.start).matchAll(IMPORT_IN_MARKUP), (match) => {
      const [head, , specifier = ''] = match
      const start = from + match.index + head.length
      return { specifier, kind: 'dynamic', span: { source, start, end: start + specifier.length + 2 } }
    }),
  )
}

/** In MDX, code is a paragraph that starts with `import` or `export`, outside a fence and a comment. */
function splitMdx(source: Source): Parts {
  const text = withLineFeeds(source.text)
  const scripts: Script[] = []
  const block =
    /^[ \t>]*(?<fence>`{3,}(?=[^`\n]*$)|~{3,})|^(?<comment>[ \t]*\{\s*\/\*)|(?<=^|\ufeff)(?:import|export)[ \t]/gm
  const endOf = (pattern: RegExp, from: number): number => {
    pattern.lastIndex = from
    return pattern.test(text) ? pattern.lastIndex : text.length
  }
  const endOfParagraph = (from: number): number => endOf(/\n[ \t]*\r?\n/g, from)
  const parses = (start: number, end: number): boolean =>
    parseScript(source, { start, end, language: 'jsx' }, () => undefined) !== undefined

  block.lastIndex = /^\ufeff?---\r?\n[^]*?\n---/.exec(text)?.[0].length ?? 0
  const top = block.lastIndex
  for (let match = block.exec(text); match; match = block.exec(text)) {
    const { index: start, groups: { fence, comment } = {} } = match
    const before = text.slice(Math.max(start - 200, top), start)
    if (fence) block.lastIndex = endOf(new RegExp(`^[ \\t>]*${fence}+[ \\t]*$`, 'gm'), block.lastIndex)
    else if (comment) block.lastIndex = endOf(/\*\//g, block.lastIndex)
    // Such a word on a paragraph's second line is prose.
    else if (/(^\s*|\n[ \t]*\r?\n|(^|\n)(#.*|[ \t]*(```|~~~|\{.*\}|<.*>)[ \t]*)\r?\n)$/.test(before)) {
      const ends = [endOfParagraph(start)]
      let isWhole = parses(start, ends[0] ?? start)
      for (let end = ends[0] ?? start; !isWhole && end < text.length && ends.length < MOST_PARAGRAPHS;) {
        ends.push((end = endOfParagraph(end)))
        isWhole = parses(start, end)
      }
      block.lastIndex = ends.at(isWhole ? -1 : 0) ?? start
      scripts.push({ start, end: block.lastIndex, language: 'jsx' })
    }
  }
  return { scripts, inMarkup: [] }
}
