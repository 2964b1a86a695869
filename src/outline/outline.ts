import type * as t from '@babel/types'
import { collectDiagnostics, type Diagnostic } from '../diagnostics/diagnostic'
import { type Source, type Span, startOf } from '../diagnostics/source'
import { loadCommonJsLexer } from '../support/libraries'
import { memoize } from '../support/memoize'
import { withoutByteOrderMark } from '../support/text'
import { importedNameOf, isTypeKind, nameOf, spanOf } from './ast'
import { readCompiled } from './compiled-modules'
import type { Context } from '../project/context'
import { type ItemKind, namesDeclaredBy } from './declared-names'
import { quickOutlineOf } from './quick-outline'
import { readSource } from './read-source'
import { isScript, isTypesOnly } from '../project/file-names'
import { type Import, importsOf } from './imports'
import { type Binding, type CompiledModule, type Glob, importedBy, type Target, targetIn } from '../modules/model'
import { parseModule } from './parse-module'
import { findMacroUse, type MacroUse, NO_MACRO_USE } from './templates'

/** A top-level name of a file: one of its own items, or an import. */
export interface Local extends Binding {
  readonly item?: ItemKind
  /** A value with no declaration of its own: `export default {}`, `exports.a = 1`, an asset. */
  readonly isExpression?: boolean
}

/** What a file declares and exports by hand, and where it uses the macro. It depends on the file's text alone. */
export interface Outline {
  readonly source: Source
  readonly isCommonJs: boolean
  readonly locals: ReadonlyMap<string, Local>
  readonly exports: ReadonlyMap<string, Local>
  readonly stars: readonly Glob[]
  /** Those of the macro itself are left out. */
  readonly imports: readonly Import[]
  readonly compiledModules?: ReadonlyMap<string, CompiledModule>
  readonly macro: MacroUse
  readonly diagnostics: readonly Diagnostic[]
}

/** The one function that reads a module. Pass a real path, so that a linked file is read once. */
export const readOutline = memoize(
  (context: Context, file: string): Outline => {
    const { source, fault } = readSource(context.disk, file)
    if (!context.prefersSpeed || !source.text) return parseOutline(context, source, fault)
    const earlier = plainOutlines.get(source.file)
    if (earlier?.source.text === source.text) return earlier
    const outline = quickOutlineOf(source) ?? parseOutline(context, source)
    if (!outline.macro.program && outline.diagnostics.length === 0) plainOutlines.set(source.file, outline)
    return outline
  },
  (context) => context.disk,
)

/** Several barrels of a build read the same modules. The text decides an outline, so these cannot go stale. */
const plainOutlines = new Map<string, Outline>()

function parseOutline(context: Context, source: Source, fault?: Diagnostic): Outline {
  const { diagnostics, report } = collectDiagnostics()
  if (fault) report(fault)
  const program = source.text ? parseModule(source, report, context.parserPlugins)?.program : undefined
  if (program) return outlineOf(source, program)
  const exports = new Map(isScript(source.file) ? [] : [expressionExport(source, 'default')])
  return {
    source,
    isCommonJs: false,
    locals: new Map(),
    exports,
    stars: [],
    imports: [],
    macro: NO_MACRO_USE,
    diagnostics,
  }
}

/** Whether a file may add to its exports as it runs. Babel lets an ES module do that too. */
export const setsExports = ({ isCommonJs, source }: Outline): boolean =>
  (isCommonJs ? /\bexports\b/ : /\bexports(\.[\w$]+|\[[^\]\n]*\])\s*=[^=]/).test(source.text)

export function outlineOf(source: Source, program: t.Program, macroSpecifier?: string): Outline {
  const { diagnostics, report } = collectDiagnostics()
  const macro = findMacroUse(source, program, report, macroSpecifier)
  const locals = localsOf(source, program, macro)
  const isCommonJs = program.sourceType === 'script' && !isTypesOnly(source.file)
  const ofMacro = new Set<t.Node>([...macro.imports, ...macro.sidecars])
  const statements = program.body.filter((node) => !ofMacro.has(node))
  const compiled = /__proto__|__esModule/.test(source.text)
    ? readCompiled(source, statements, locals)
    : undefined
  const exported = isCommonJs
    ? commonJsExportsOf(source, compiled?.exports)
    : moduleExportsOf(source, statements, locals)
  return {
    source,
    isCommonJs,
    locals,
    ...exported,
    imports: importsOf(source, statements),
    compiledModules: compiled?.modules,
    macro,
    diagnostics,
  }
}

function localsOf(source: Source, program: t.Program, macro: MacroUse): Map<string, Local> {
  const locals = new Map<string, Local>()
  for (const statement of program.body) {
    for (const { id, kind, isTypeOnly, isAmbient } of namesDeclaredBy(statement)) {
      const target: Target = { kind: 'local', file: source.file, name: id.name }
      add(locals, { name: id.name, target, item: kind, isTypeOnly, isAmbient, span: spanOf(source, id) })
    }
    if (statement.type !== 'ImportDeclaration' || macro.imports.includes(statement)) continue
    for (const specifier of statement.specifiers) {
      const isTypeOnly =
        isTypeKind(statement.importKind) ||
        (specifier.type === 'ImportSpecifier' && isTypeKind(specifier.importKind))
      const target = targetIn(importedBy(source, statement.source.value), importedNameOf(specifier))
      add(locals, { name: specifier.local.name, target, isTypeOnly, span: spanOf(source, specifier) })
    }
  }
  return locals
}

function moduleExportsOf(
  source: Source,
  statements: readonly t.Statement[],
  locals: Outline['locals'],
): Pick<Outline, 'exports' | 'stars'> {
  const exports = new Map<string, Local>()
  const stars: Glob[] = []
  for (const statement of statements) {
    if (statement.type === 'ExportAllDeclaration') {
      const module = importedBy(source, statement.source.value)
      stars.push({
        module,
        isTypeOnly: isTypeKind(statement.exportKind),
        span: spanOf(source, statement.source),
      })
    }
    for (const each of exportsOf(source, statement, locals)) add(exports, each)
  }
  return { exports, stars }
}

function exportsOf(source: Source, statement: t.Statement, locals: Outline['locals']): Local[] {
  if (statement.type === 'ExportDefaultDeclaration') return [defaultExportOf(source, statement, locals)]
  const isExport =
    statement.type === 'ExportNamedDeclaration' ||
    (statement.type === 'TSImportEqualsDeclaration' && statement.isExport)
  if (!isExport) return []
  const declared = namesDeclaredBy(statement).map(({ id, kind, isTypeOnly, isAmbient }) => ({
    ...ownExport(source, id.name, spanOf(source, id))[1],
    item: kind,
    isTypeOnly,
    isAmbient,
  }))
  if (statement.type !== 'ExportNamedDeclaration' || declared.length > 0) return declared
  return statement.specifiers.map((specifier) => {
    const isNamed = specifier.type === 'ExportSpecifier'
    const taken = isNamed
      ? nameOf(specifier.local)
      : specifier.type === 'ExportDefaultSpecifier'
        ? 'default'
        : '*'
    const span = spanOf(source, specifier)
    const local: Omit<Local, 'name' | 'span'> = statement.source
      ? { target: targetIn(importedBy(source, statement.source.value), taken), isTypeOnly: false }
      : (locals.get(taken) ?? ownExport(source, taken, span)[1])
    const isTypeOnly =
      local.isTypeOnly || isTypeKind(statement.exportKind) || (isNamed && isTypeKind(specifier.exportKind))
    return { ...local, name: nameOf(specifier.exported), isTypeOnly, span }
  })
}

function defaultExportOf(
  source: Source,
  statement: t.ExportDefaultDeclaration,
  locals: Outline['locals'],
): Local {
  const { declaration } = statement
  const [, anonymous] = ownExport(source, 'default', spanOf(source, statement))
  const [declared] = namesDeclaredBy(declaration)
  const local = locals.get(declaration.type === 'Identifier' ? declaration.name : (declared?.id.name ?? ''))
  const item =
    local?.item ??
    (declaration.type.includes('Function') ? 'fn' : declaration.type.includes('Class') ? 'class' : 'const')
  // `export default name` copies a value; only a declaration shares its binding.
  return {
    ...anonymous,
    item,
    isTypeOnly: local?.isTypeOnly ?? false,
    isExpression:
      !local && !declaration.type.endsWith('Declaration') && declaration.type !== 'TSDeclareFunction',
    ...(declared && local && { target: local.target }),
  }
}

/** Asks the lexer that Node itself uses. */
function commonJsExportsOf(
  source: Source,
  targets?: ReadonlyMap<string, Target>,
): Pick<Outline, 'exports' | 'stars'> {
  const span = startOf(source)
  const { exports, reexports } = lexCommonJs(withoutByteOrderMark(source.text))
  const names = [...exports.filter((name) => name !== '__esModule'), 'default']
  return {
    exports: new Map(
      names.map((name) => {
        const [, local] = expressionExport(source, name)
        return [name, { ...local, target: targets?.get(name) ?? local.target }]
      }),
    ),
    stars: reexports.map((specifier) => ({ module: importedBy(source, specifier), isTypeOnly: false, span })),
  }
}

function lexCommonJs(text: string): { exports: string[]; reexports: string[] } {
  try {
    return loadCommonJsLexer().parse(text)
  } catch {
    return { exports: [], reexports: [] } // As in Node.
  }
}

/** A type and a value may share a name, which is then a value. */
function add(names: Map<string, Local>, local: Local): void {
  const earlier = names.get(local.name)
  if (!earlier || (earlier.isTypeOnly && !local.isTypeOnly)) names.set(local.name, local)
}

function ownExport({ file }: Source, name: string, span: Span): [string, Local] {
  return [name, { name, target: { kind: 'local', file, name }, item: 'const', isTypeOnly: false, span }]
}

function expressionExport(source: Source, name: string): [string, Local] {
  return [name, { ...ownExport(source, name, startOf(source))[1], isExpression: true }]
}
