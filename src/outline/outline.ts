import type * as t from '@babel/types'
import { collectDiagnostics, type Diagnostic } from '../diagnostics/diagnostic'
import { type Source, startOf } from '../diagnostics/source'
import { importedBy, isScript, isTypesOnly } from '../project'
import { loadCommonJsLexer } from '../support/libraries'
import { attempt, withoutByteOrderMark } from '../support/text'
import { isMarkedAsType, readSpecifiers, spanOf, specifierIn } from './ast'
import { type CompiledFile, holdsCompiledModule, readCompiled } from './compiled-modules'
import { namesDeclaredBy } from './declared-names'
import { type Import, readImports } from './imports'
import { findMacroUse, type MacroUse, NO_MACRO_USE } from './templates'
import { ownBinding, targetIn, type WrittenBinding, type WrittenGlob } from './written'

/** What a file imports, declares and exports by hand, and where it uses the macro. Its text alone decides it. */
export interface Outline {
  readonly source: Source
  readonly isCommonJs: boolean
  /** It has `export =`, so its members are those of a value, which only a type checker knows. */
  readonly hasExportAssignment?: boolean
  /** Its top-level names: its own declarations, and its imports. */
  readonly locals: ReadonlyMap<string, WrittenBinding>
  readonly exports: ReadonlyMap<string, WrittenBinding>
  readonly stars: readonly WrittenGlob[]
  /** Those of the macro itself are left out. */
  readonly imports: readonly Import[]
  readonly compiledModules?: CompiledFile['modules']
  readonly macro: MacroUse
  readonly diagnostics: readonly Diagnostic[]
}

type Names = Map<string, WrittenBinding>

/** A file that is no script has a default export, and one that cannot be read has nothing. */
export function outlineWithoutCode(source: Source, diagnostics: readonly Diagnostic[]): Outline {
  const exports = expressionExports(source, isScript(source.file) ? [] : ['default'])
  const macro = NO_MACRO_USE
  return { source, isCommonJs: false, locals: new Map(), exports, stars: [], imports: [], macro, diagnostics }
}

export function outlineOf(source: Source, program: t.Program, macroSpecifier?: string): Outline {
  const { diagnostics, report } = collectDiagnostics()
  const macro = findMacroUse(source, program, report, macroSpecifier)
  const ofMacro = new Set<t.Node>([...macro.imports, ...macro.sidecars])
  const statements = program.body.filter((node) => !ofMacro.has(node))
  const declared = new Map(statements.map((node) => [node, readDeclared(source, node)]))
  const locals = readLocals(source, declared)
  const isCommonJs = program.sourceType === 'script' && !isTypesOnly(source.file)
  const compiled =
    holdsCompiledModule(source.text) || (isCommonJs && source.text.includes('__esModule'))
      ? readCompiled(source, statements, locals)
      : undefined
  return {
    source,
    isCommonJs,
    hasExportAssignment: statements.some(({ type }) => type === 'TSExportAssignment'),
    locals,
    ...(isCommonJs ? readCommonJsExports(source, compiled) : readModuleExports(source, declared, locals)),
    imports: readImports(source, statements),
    compiledModules: compiled?.modules,
    macro,
    diagnostics,
  }
}

/** Whether a file may add to its exports as it runs. Babel lets an ES module do that too. */
export const setsExports = ({ isCommonJs, source }: Outline): boolean =>
  (isCommonJs ? /\bexports\b/ : /\bexports(\.[\w$]+|\[[^\]\n]*\])\s*=[^=]/).test(source.text)

/** Each statement, with the names that it declares. */
type Statements = ReadonlyMap<t.Statement, readonly WrittenBinding[]>

function readLocals(source: Source, statements: Statements): Names {
  const locals: Names = new Map()
  for (const [statement, declared] of statements) {
    for (const binding of declared) add(locals, binding)
    if (statement.type !== 'ImportDeclaration') continue
    const module = importedBy(source.file, statement.source.value)
    for (const { name, alias, isTypeOnly, span } of readSpecifiers(source, statement))
      add(locals, { name: alias, target: targetIn(module, name), isTypeOnly, span })
  }
  return locals
}

const readDeclared = (source: Source, statement: t.Statement): WrittenBinding[] =>
  namesDeclaredBy(statement).map(({ id, kind, isTypeOnly, isAmbient }) => ({
    name: id.name,
    target: { kind: 'local', file: source.file, name: id.name },
    isTypeOnly,
    // Babel counts a type annotation as part of the identifier.
    span: { source, start: spanOf(source, id).start, end: spanOf(source, id).start + id.name.length },
    itemKind: kind,
    isAmbient,
  }))

function readModuleExports(
  source: Source,
  statements: Statements,
  locals: Names,
): Pick<Outline, 'exports' | 'stars'> {
  const exports: Names = new Map()
  const stars: WrittenGlob[] = []
  for (const [node, declared] of statements) {
    if (node.type === 'ExportDefaultDeclaration') add(exports, readDefaultExport(source, node, locals))
    if (node.type === 'ExportAllDeclaration') {
      const module = importedBy(source.file, node.source.value)
      stars.push({ module, isTypeOnly: isMarkedAsType(node), span: spanOf(source, node.source) })
    }
    if (node.type !== 'ExportNamedDeclaration' && !('isExport' in node && node.isExport)) continue
    for (const binding of declared) add(exports, binding)
    const specifier = specifierIn(node)
    const module = specifier === undefined ? undefined : importedBy(source.file, specifier)
    for (const { name, alias, isTypeOnly, span } of readSpecifiers(source, node)) {
      const local = module
        ? { target: targetIn(module, name), isTypeOnly }
        : (locals.get(name) ?? ownBinding(name, span))
      add(exports, { ...local, name: alias, isTypeOnly: isTypeOnly || local.isTypeOnly, span })
    }
  }
  return { exports, stars }
}

function readDefaultExport(source: Source, node: t.ExportDefaultDeclaration, locals: Names): WrittenBinding {
  const { declaration } = node
  const { type } = declaration
  const [declared] = namesDeclaredBy(declaration)
  const local = locals.get(type === 'Identifier' ? declaration.name : (declared?.id.name ?? ''))
  // `export default name` copies a value; only a declaration shares its binding.
  return {
    ...ownBinding('default', spanOf(source, node)),
    itemKind:
      local?.itemKind ?? (type.includes('Function') ? 'fn' : type.includes('Class') ? 'class' : 'const'),
    isTypeOnly: local?.isTypeOnly ?? false,
    isExpression: !local && !type.endsWith('Declaration') && type !== 'TSDeclareFunction',
    ...(declared && local && { target: local.target }),
  }
}

/** Asks the lexer that Node itself uses. As in Node, a file that it cannot lex has only a default export. */
function readCommonJsExports(source: Source, compiled?: CompiledFile): Pick<Outline, 'exports' | 'stars'> {
  const lexer = loadCommonJsLexer()
  const { exports = [], reexports = [] } = attempt(() => lexer.parse(withoutByteOrderMark(source.text))) ?? {}
  const span = startOf(source)
  return {
    exports: expressionExports(
      source,
      [...exports.filter((name) => name !== '__esModule'), 'default'],
      compiled,
    ),
    stars: reexports.map((specifier) => ({
      module: importedBy(source.file, specifier),
      isTypeOnly: false,
      span,
    })),
  }
}

function expressionExports(source: Source, names: readonly string[], compiled?: CompiledFile): Names {
  return new Map(
    names.map((name) => {
      const own = ownBinding(name, startOf(source))
      return [name, { ...own, target: compiled?.exports.get(name) ?? own.target, isExpression: true }]
    }),
  )
}

/** A type and a value may share a name, which is then a value. */
function add(names: Names, binding: WrittenBinding): void {
  const earlier = names.get(binding.name)
  if (!earlier || (earlier.isTypeOnly && !binding.isTypeOnly)) names.set(binding.name, binding)
}
