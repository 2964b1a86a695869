import type { EcmaScriptModule, StaticExportEntry, StaticImportEntry } from 'oxc-parser' with {
  'resolution-mode': 'import',
}
import type { Source, Span } from '../diagnostics/source'
import { loadQuickParser } from '../support/libraries'
import type { ItemKind } from './declared-names'
import type { Import } from './imports'
import { type Glob, importedBy, targetIn } from './model'
import type { Local, Outline } from './outline'
import { NO_MACRO_USE } from './templates'

/** What the module record leaves out or blurs. */
const NEEDS_TREE =
  /moddef\.macro|__proto__|\brequire\s*[(/]|\bexport\s*\{\s*\}|\bimport[\s.]+(source|defer)\b/
const DECLARATION = /^(?:export +(?:default +)?)?(?:async +)?(function|class|const|let|var)\b[ *]+([\w$]+)/gm
const INITIALIZER =
  /\s*=\s*(?:\/\*[^*]*\*\/\s*)?(?:((?:async\s*)?(?:[\w$]+|\([^()]*\))\s*=>)|(?!async\b|function\b)[^(/\s])/y

/**
 * The outline of a plain JavaScript module from its module record, which takes a third of the time of a syntax tree.
 * Its `locals` are only its imports. In any doubt it gives `undefined`, and the tree decides.
 */
export function quickOutlineOf(source: Source): Outline | undefined {
  const { file, text } = source
  if (!/\.(m?js|jsx)$/.test(file) || NEEDS_TREE.test(text)) return undefined
  const result = loadQuickParser()?.parseSync(file, text, {
    lang: 'jsx',
    sourceType: 'module',
    showSemanticErrors: true,
  })
  // Each field can be taken once. Until the tree is, it stays in memory that no collection reaches during a run.
  const { errors, module: record, program } = result ?? {}
  if (!program || errors?.length || !record?.hasModuleSyntax) return undefined
  const imports = importsIn(source, record)
  const locals = new Map<string, Local>()
  for (const { moduleRequest, entries } of record.staticImports) {
    for (const entry of entries) {
      const target = targetIn(importedBy(source, moduleRequest.value), takenBy(entry))
      locals.set(entry.localName.value, {
        name: entry.localName.value,
        target,
        isTypeOnly: false,
        span: spanOfImport(source, entry),
      })
    }
  }

  const kinds = kindsIn(text)
  const importedRequests = new Set(record.staticImports.map(({ moduleRequest }) => moduleRequest.start))
  const exported = new Map<string, Local>()
  const stars: Glob[] = []
  for (const entry of record.staticExports
    .flatMap(({ entries }) => entries)
    .sort((left, right) => left.start - right.start)) {
    const { moduleRequest, importName } = entry
    const star = (importName.kind as string) === 'AllButDefault' && moduleRequest
    const local = star ? undefined : exportOf(source, entry, { locals, kinds, importedRequests })
    if (star)
      stars.push({ module: importedBy(source, star.value), isTypeOnly: false, span: spanIn(source, star) })
    else if (local) exported.set(local.name, local)
    else return undefined
  }
  return (
    imports && {
      source,
      isCommonJs: false,
      locals,
      exports: exported,
      stars,
      imports,
      macro: NO_MACRO_USE,
      diagnostics: [],
    }
  )
}

function importsIn(
  source: Source,
  { staticImports, staticExports, dynamicImports }: EcmaScriptModule,
): Import[] | undefined {
  const importOf = (
    request: { value: string; start: number; end: number },
    names: { name: string; span: Span }[],
  ): Import => ({
    specifier: request.value,
    kind: 'static',
    isTypeOnly: false,
    names: names.map((name) => ({ ...name, isTypeOnly: false })),
    span: spanIn(source, request),
  })
  const imports = staticImports.map(({ moduleRequest, entries }) =>
    importOf(
      moduleRequest,
      entries.map((entry) => ({ name: takenBy(entry), span: spanOfImport(source, entry) })),
    ),
  )
  // The record lists the export of an imported name under that import.
  const importStarts = new Set(staticImports.map(({ start }) => start))
  for (const { start, entries } of staticExports) {
    const request = importStarts.has(start) ? undefined : entries[0]?.moduleRequest
    const named = entries.filter(({ importName }) => (importName.kind as string) !== 'AllButDefault')
    if (request)
      imports.push(
        importOf(
          request,
          named.map((entry) => ({ name: entry.importName.name ?? '*', span: spanOfExport(source, entry) })),
        ),
      )
  }
  imports.sort((left, right) => left.span.start - right.span.start)
  for (const { moduleRequest } of dynamicImports) {
    const value = /^(['"])([^\\'"]*)\1$/.exec(source.text.slice(moduleRequest.start, moduleRequest.end))?.[2]
    if (value === undefined) return undefined
    imports.push({ ...importOf({ ...moduleRequest, value }, []), kind: 'dynamic' })
  }
  return imports
}

interface TopLevel {
  readonly locals: Outline['locals']
  readonly kinds: ReadonlyMap<string, ItemKind | undefined>
  /** Where the specifier of each `import` starts. */
  readonly importedRequests: ReadonlySet<number>
}

function exportOf(
  source: Source,
  entry: StaticExportEntry,
  { locals, kinds, importedRequests }: TopLevel,
): Local | undefined {
  const { moduleRequest, importName, exportName, localName, start, end } = entry
  const name = exportName.name ?? 'default'
  const span = spanOfExport(source, entry)
  if (moduleRequest) {
    const imported = locals.get(source.text.slice(start, end).split(/\s/)[0] ?? '')
    // The record does not say which name such an export takes if that is `default`.
    if (importedRequests.has(moduleRequest.start))
      return imported && { ...imported, name, span: spanIn(source, entry) }
    return {
      name,
      target: targetIn(importedBy(source, moduleRequest.value), importName.name ?? '*'),
      isTypeOnly: false,
      span,
    }
  }
  const own = localName.name ?? ''
  const imported = (exportName.kind as string) === 'Name' ? locals.get(own) : undefined
  if (imported) return { ...imported, name, span }
  // `export default name` copies a value; only a declaration shares its binding.
  const isCopy = (localName.kind as string) === 'Default'
  const item = kinds.get(own)
  return (
    item && {
      name,
      target: { kind: 'local', file: source.file, name: isCopy ? 'default' : own },
      item,
      isTypeOnly: false,
      span,
    }
  )
}

/** The kind of each declaration that starts a line. One that is not plain to see is `undefined`. */
function kindsIn(text: string): Map<string, ItemKind | undefined> {
  const kinds = new Map<string, ItemKind | undefined>()
  for (const { 0: whole, 1: keyword, 2: name = '', index } of text.matchAll(DECLARATION)) {
    INITIALIZER.lastIndex = index + whole.length
    const initializer = keyword === 'const' ? INITIALIZER.exec(text) : undefined
    const kind = keyword === 'function' || initializer?.[1] ? 'fn' : (keyword as ItemKind)
    kinds.set(name, kinds.has(name) || initializer === null ? undefined : kind)
  }
  return kinds
}

const takenBy = ({ importName: { kind, name } }: StaticImportEntry): string =>
  name ?? ((kind as string) === 'Default' ? 'default' : '*')

const spanIn = (source: Source, { start, end }: { start: number; end: number }): Span => ({
  source,
  start,
  end,
})

function spanOfImport(source: Source, { importName, localName }: StaticImportEntry): Span {
  return {
    source,
    start: importName.start ?? source.text.lastIndexOf('*', localName.start),
    end: localName.end,
  }
}

function spanOfExport(
  source: Source,
  { start, end, importName, exportName, localName }: StaticExportEntry,
): Span {
  if ((exportName.kind as string) === 'Default')
    return { source, start: source.text.lastIndexOf('export', exportName.start ?? start), end }
  const first =
    (importName.kind as string) === 'All' ? source.text.indexOf('*', start) : (localName.start ?? start)
  return { source, start: first, end: exportName.end ?? end }
}
