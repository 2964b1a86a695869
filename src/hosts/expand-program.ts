import type { ParserPlugin } from '@babel/parser'
import type { NodePath, PluginPass } from '@babel/core'
import type * as t from '@babel/types'
import { isError } from '../diagnostics/diagnostic'
import { MacroError } from '../diagnostics/macro-error'
import { renderDiagnostic } from '../diagnostics/render'
import { positionAt, type Source } from '../diagnostics/source'
import { expandFile, type Expansion } from '../emit/expansion'
import { type Builders, nodeOf, printStatements } from '../emit/nodes'
import type { Context } from '../resolve/context'
import { type Disk, openDisk } from '../resolve/disk'
import { outlineOf, readOutline } from '../resolve/outline'
import { realPathOf } from '../resolve/resolve-import'

export interface BabelRun {
  readonly types: Builders
  readonly state: PluginPass
  readonly inlineOptions?: unknown
  /** What the file imports the macro as, if not by the package's name. */
  readonly specifier?: string
  readonly disk?: Disk
}

export const sourceOf = ({ file }: PluginPass): Source => ({
  file: file.opts.filename ?? 'unnamed file',
  text: file.code || '',
})

/** Expands the file that Babel is compiling, in place. */
export function expandProgram({ types, state, inlineOptions, specifier, disk = openDisk() }: BabelRun): void {
  const { opts, path: program } = state.file
  const context: Context = {
    disk,
    cwd: opts.cwd ?? '',
    envName: opts.envName ?? 'development',
    caller: opts.caller ?? {},
    inlineOptions,
    parserPlugins: opts.parserOpts?.plugins as ParserPlugin[] | undefined,
    variable: (name) => process.env[name],
  }
  const outline = outlineOf(sourceOf(state), program.node, specifier)
  // A chain of stars may lead back to this file, whose text on disk may be older.
  readOutline.preset(context, realPathOf(disk, outline.source.file), outline)
  const expansion = expandFile(context, outline, program)
  announce(expansion)
  apply(expansion, program, types)
}

/** Prints warnings and what `#![debug]` asks for, and throws the errors. */
function announce({ diagnostics, scope, replacements }: Expansion): void {
  for (const diagnostic of diagnostics) if (!isError(diagnostic)) console.warn(renderDiagnostic(diagnostic))
  if (diagnostics.some(isError)) throw new MacroError(diagnostics.filter(isError))
  for (const { statement, text } of scope.debugged) {
    const heading = `// ${text.source.file}:${positionAt(text.source, text.start).line} expands to:`
    process.stderr.write([heading, ...printStatements(replacements.get(statement) ?? []), ''].join('\n'))
  }
}

function apply(
  { scope, replacements, insertions, conditions }: Expansion,
  program: NodePath<t.Program>,
  types: Builders,
): void {
  for (const [path, holds] of conditions)
    path.replaceWith({ ...types.booleanLiteral(holds), loc: path.node.loc })
  const counters = new Map(
    scope.outline.macro.templates.map((template) => [template.statement, template.counters]),
  )
  for (const { listed } of scope.outline.macro.templates)
    for (const { local } of listed) program.scope.removeOwnBinding(local)
  for (const name of scope.outline.macro.tags.keys()) program.scope.removeOwnBinding(name)
  for (const path of program.get('body')) {
    const inserted = insertions.get(path.node)
    if (inserted) path.insertAfter(inserted.map((statement) => nodeOf(types, statement)))
    const statements = replacements.get(path.node)
    if (!statements) continue
    const nodes = [
      ...statements.map((statement) => nodeOf(types, statement)),
      ...(counters.get(path.node) ?? []).map((counter) => types.expressionStatement(counter)),
    ]
    if (nodes.length > 0) path.replaceWithMultiple(nodes)
    else path.remove()
  }
  // Later transforms keep an import only if the scope shows that it is in use.
  program.scope.crawl()
}
