import { Script } from 'node:vm'
import type { Source, Span } from '../diagnostics/source'
import { loadModuleLexer } from '../support/libraries'
import type { ItemKind } from './declared-names'
import type { Import } from './imports'
import { type Glob, importedBy, targetIn } from '../modules/model'
import type { Local, Outline } from './outline'
import { declarationAt, kindOfValueAt, kindsIn, matchAt } from './quick-kinds'
import { NO_MACRO_USE } from './templates'

type Lexed = ReturnType<ReturnType<typeof loadModuleLexer>['parse']>
type LexedImport = Lexed[0][number]

/** What the lexer does not report, or takes for a method. */
const NEEDS_TREE = /moddef\.macro|__proto__|\brequire\s*[(/]|\bimport\s*\([^()]*\)\s*\{/

const NAME = String.raw`[a-zA-Z_$][\w$]*`
const ITEM = String.raw`${NAME}(?:\s+as\s+${NAME})?\s*`
const LIST = String.raw`\{\s*(?:${ITEM}(?:,\s*|(?=\})))*\}`
const NAMESPACE = String.raw`\*\s*as\s+${NAME}\b`
const IMPORT_HEAD = new RegExp(
  String.raw`^import\s*(?:(?:${NAME}\b|(?:${NAME}\s*,\s*)?(?:${NAMESPACE}|${LIST}))\s*from\s*)?$`,
)
const EXPORT_HEAD = new RegExp(String.raw`^export\s*(?:\*|${NAMESPACE}|${LIST})\s*from\s*$`)
const EXPORT_LIST = new RegExp(String.raw`^export\s*${LIST}$`)
const SPECIFIER = new RegExp(String.raw`(${NAME}|\*)(?:\s*\bas\s+(${NAME}))?`, 'g')
const COMMENT = /\/\/.*|\/\*[^]*?\*\//g
const EXPORT_KEYWORDS = /export\s*(default\b(?:\s|\/\*[^*]*\*\/)*)?/y
const ANONYMOUS = /(?:async +)?function[\s*]*\(|(class)\s*(?:\{|extends\b)/y
const LONE_NAME = new RegExp(String.raw`(${NAME})\s*(?:;|$)`, 'y')
const STARTS_WITH_NAME = /[\w$\\\x80-\uffff]+\s*[\n\r/,]|[\\\x80-\uffff]|class\b/y

/** Thrown at anything that is not plain to see. */
const DOUBT = new Error('doubt')

function doubt(): never {
  throw DOUBT
}

/**
 * The outline of a plain JavaScript module, in a fifth of the time of a syntax tree. Its `locals` are only its
 * imports. In any doubt it gives `undefined`, and the tree decides.
 */
export function quickOutlineOf(source: Source): Outline | undefined {
  if (!/\.m?js$/.test(source.file) || NEEDS_TREE.test(source.text)) return undefined
  try {
    const [imports, exported, , hasModuleSyntax] = loadModuleLexer().parse(
      source.text.replace(/^\ufeff/, ' '),
    )
    return hasModuleSyntax ? new QuickReader(source).read(imports, exported) : undefined
  } catch {
    return undefined
  }
}

/** One entry of a list: `name as alias`. */
interface Specifier {
  readonly name: string
  readonly alias: string
  readonly span: Span
}

class QuickReader {
  private readonly imports: Import[] = []
  private readonly calls: Import[] = []
  private readonly locals = new Map<string, Local>()
  private readonly exports: Local[] = []
  private readonly stars: Glob[] = []
  /** What turns the module into a script with the same mistakes. */
  private readonly edits: { start: number; end: number; text: string }[] = []
  private kinds?: ReadonlyMap<string, ItemKind | undefined>

  constructor(private readonly source: Source) {}

  read(imports: Lexed[0], exported: Lexed[1]): Outline {
    for (const each of imports) this.readImport(each)
    const withSource = new Set(imports.map(({ importStart }) => importStart))
    for (const each of new Map(exported.map((one) => [one.exportStart, one])).values())
      if (!withSource.has(each.exportStart)) this.readExport(each)
    const byPlace = this.exports.sort((left, right) => left.span.start - right.span.start)
    const named = new Map(byPlace.map((local) => [local.name, local]))
    // The lexer has also seen any second name of a declaration, and any name that comes twice.
    if (named.size + this.stars.length !== exported.length) doubt()
    this.checkSyntax()
    return {
      source: this.source,
      isCommonJs: false,
      locals: this.locals,
      exports: named,
      stars: this.stars,
      imports: [...this.imports, ...this.calls],
      macro: NO_MACRO_USE,
      diagnostics: [],
    }
  }

  private readImport(lexed: LexedImport): void {
    const { source } = this
    const { type, importStart, start, end } = lexed
    if (type === 'import-meta') return void this.edits.push({ start, end, text: 'this.meta ' })
    const span = type === 'dynamic' ? { source, start, end } : { source, start: start - 1, end: end + 1 }
    const specifier = /^(['"])([^\\'"\n\r]*)\1$/.exec(source.text.slice(span.start, span.end))?.[2] ?? doubt()
    if (type === 'dynamic')
      return void this.calls.push({ specifier, kind: type, isTypeOnly: false, names: [], span })

    const head = this.codeBetween(importStart, span.start)
    const isImport = IMPORT_HEAD.test(head)
    if (!isImport && !EXPORT_HEAD.test(head)) doubt()
    const module = importedBy(source, specifier)
    const listed = type === 'static' ? this.specifiersIn(head.replace(/from\s*$/, ''), importStart) : []
    if (type !== 'static') this.stars.push({ module, isTypeOnly: false, span })
    for (const { name, alias, span: at } of listed) {
      const local = { name: alias, target: targetIn(module, name), isTypeOnly: false, span: at }
      if (isImport) this.locals.set(alias, local)
      else this.exports.push(local)
    }
    const names = listed.map(({ name, span: at }) => ({ name, span: at, isTypeOnly: false }))
    this.imports.push({ specifier, kind: 'static', isTypeOnly: false, names, span })
    this.replaceStatement(importStart, span.end, isImport ? listed : [])
  }

  private readExport(lexed: Lexed[1][number]): void {
    const start = lexed.exportStart
    const { text } = this.source
    const [keywords, isDefault] = matchAt(EXPORT_KEYWORDS, text, start) ?? doubt()
    const rest = start + keywords.length
    if (!isDefault && text[rest] === '{') return this.readList(start, text.indexOf('}', rest) + 1)
    const isAnonymous = matchAt(ANONYMOUS, text, rest)
    const declared = isAnonymous ? undefined : declarationAt(text, rest)
    this.edits.push({ start, end: rest, text: `let {} = 0; ${declared ? '' : 'let $default = '}` })
    if (isDefault) {
      const span = { source: this.source, start, end: rest }
      if (declared?.kind === 'let' || declared?.kind === 'var' || text.startsWith('const', rest)) doubt()
      const local = declared
        ? this.own(declared.name, declared.kind, span)
        : isAnonymous
          ? this.own('default', isAnonymous[1] ? 'class' : 'fn', span)
          : this.defaultValueAt(rest, span)
      this.exports.push({ ...local, name: 'default' })
    } else {
      const { name, kind } = declared && 'name' in lexed && declared.name === lexed.name ? declared : doubt()
      this.exports.push(this.own(name, kind, { source: this.source, start: lexed.start, end: lexed.end }))
    }
  }

  private readList(start: number, end: number): void {
    const code = this.codeBetween(start, end)
    if (!EXPORT_LIST.test(code)) doubt()
    for (const { name, alias, span } of this.specifiersIn(code, start))
      this.exports.push({
        ...(this.locals.get(name) ?? this.own(name, this.kindOf(name), span)),
        name: alias,
        span,
      })
    this.replaceStatement(start, end, [])
  }

  /** `export default name` copies a value; only a declaration shares its binding. */
  private defaultValueAt(index: number, span: Span): Local {
    const { text } = this.source
    const name = matchAt(LONE_NAME, text, index)?.[1]
    if (name) return this.own('default', this.locals.has(name) ? 'const' : this.kindOf(name), span)
    if (matchAt(STARTS_WITH_NAME, text, index)) doubt()
    return { ...this.own('default', kindOfValueAt(text, index), span), isExpression: true }
  }

  private own(name: string, item: ItemKind | undefined, span: Span): Local {
    const target = { kind: 'local', file: this.source.file, name } as const
    return item && !name.includes('\\') ? { name, target, item, isTypeOnly: false, span } : doubt()
  }

  private kindOf(name: string): ItemKind | undefined {
    return (this.kinds ??= kindsIn(this.source.text)).get(name)
  }

  private codeBetween(start: number, end: number): string {
    return this.source.text.slice(start, end).replace(COMMENT, (comment) => ' '.repeat(comment.length))
  }

  /** `code` is a statement's start, which has passed one of the patterns above. */
  private specifiersIn(code: string, offset: number): Specifier[] {
    const specifiers: Specifier[] = []
    const brace = code.indexOf('{')
    for (let match = matchAt(SPECIFIER, code, 'import'.length); match; match = SPECIFIER.exec(code)) {
      const { 0: whole, 1: name = '', 2: alias = name, index } = match
      const isDefault = name !== '*' && (brace < 0 || index < brace)
      const span = { source: this.source, start: offset + index, end: offset + index + whole.length }
      specifiers.push({ name: isDefault ? 'default' : name, alias, span })
    }
    return specifiers
  }

  /** The stand-in declares the same names, and must start and end where a statement may. */
  private replaceStatement(start: number, end: number, declared: readonly Specifier[]): void {
    this.edits.push({ start, end, text: `let {${declared.map(({ alias }) => alias).join()}} = 0; debugger ` })
  }

  /** A lexer passes over most mistakes, so V8 parses the text too. The script is never run. */
  private checkSyntax(): void {
    const { text } = this.source
    let script = ''
    let done = 0
    for (const edit of this.edits.sort((left, right) => left.start - right.start)) {
      script += text.slice(done, edit.start) + edit.text
      done = edit.end
    }
    new Script(`'use strict'; async function module() {{${script}${text.slice(done)}\n}}`)
  }
}
