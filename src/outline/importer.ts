import type * as t from '@babel/types'
import { collectDiagnostics, type Diagnostic, error, ignore } from '../diagnostics/diagnostic'
import { type Span, startOf } from '../diagnostics/source'
import { type Context, importedBy, isComponent, tryToRead } from '../project'
import { getOrCreate } from '../support/collections'
import { memoize } from '../support/memoize'
import { messageOf } from '../support/text'
import { parseComponent } from './components'
import type { Import } from './imports'
import { mayImportIndirectly, readIndirectImports } from './indirect-imports'
import { type Outline, outlineOf } from './outline'
import { parseModule } from './parse-module'
import { readOutline } from './read'

/**
 * Every way in which a file reaches others, for the commands. The macro needs only a script's plain imports, and takes
 * a component for an asset.
 */
export interface Importer extends Pick<Outline, 'source' | 'locals' | 'imports'> {
  /** A component's scripts, as one tree. */
  readonly program?: t.Program
  /** Each `import()` and `require()` that may load anything. */
  readonly computed: readonly Span[]
  /** Why some of a component could not be read. A script's faults are in its outline. */
  readonly diagnostics: readonly Diagnostic[]
}

/** Pass a real path. */
export const readImporter = (context: Context, file: string): Importer =>
  getOrCreate(importersOn(context.disk), file, () =>
    (isComponent(file) ? readComponent : readScript)(context, file),
  )

/** The whole tree, for the few questions that an outline cannot answer. The outline says why there is none. */
export function readProgram(context: Context, file: string): t.Program | undefined {
  if (isComponent(file)) return readImporter(context, file).program
  const { source, macro } = readOutline(context, file)
  return macro.program ?? parseModule(source, ignore, context.build.parserPlugins)?.program
}

const importersOn = memoize((_: Context['disk']) => new Map<string, Importer>())

function readScript(context: Context, file: string): Importer {
  const { source, locals, imports } = readOutline(context, file)
  const ast = mayImportIndirectly(source) && parseModule(source, ignore, context.build.parserPlugins)
  const { imports: more = [], computed = [] } = ast ? readIndirectImports(context, source, ast) : {}
  return {
    source,
    locals,
    imports: more.length > 0 ? [...imports, ...more] : imports,
    computed,
    diagnostics: [],
  }
}

function readComponent(context: Context, file: string): Importer {
  const { text = '', failure } = tryToRead(context.disk, file)
  const source = { file, text }
  const { diagnostics, report } = collectDiagnostics()
  const fault = failure
    ? `cannot be read: ${messageOf(failure.cause)}`
    : text.includes('\0') && 'is not UTF-8 text; it may be UTF-16'
  if (fault) report(error('unreadable-module', `this file ${fault}`, startOf({ file, text: '' })))
  const { ast, inMarkup } = parseComponent(source, report)
  const { locals, imports } = outlineOf(source, ast.program)
  const indirect = readIndirectImports(context, source, ast)
  const marked = inMarkup.map(({ specifier, kind, span }): Import => ({
    module: importedBy(file, specifier),
    kind,
    isTypeOnly: false,
    names: [],
    span,
  }))
  return {
    source,
    locals,
    program: ast.program,
    imports: [...imports, ...indirect.imports, ...marked],
    computed: indirect.computed,
    diagnostics,
  }
}
