import type { ParserPlugin } from '@babel/parser'
import type { NodePath, PluginPass } from '@babel/core'
import type * as t from '@babel/types'
import { error } from '../../diagnostics/diagnostic'
import { MacroError, owningBugs } from '../../diagnostics/failure'
import { renderDiagnostic } from '../../diagnostics/render'
import type { Source } from '../../diagnostics/source'
import { announce } from '../../emit/announce'
import type { Expansion } from '../../emit/expansion'
import { type Builders, nodeOf } from '../../emit/nodes'
import type { Statement } from '../../emit/statement'
import { addGetters, type BabelFile, becomesCommonJs, planGetters } from '../../features/on-demand/getters'
import { PACKAGE_NAME, readImports, RIGHT_IMPORT } from '../../outline'
import {
  type Build,
  type Caller,
  createContext,
  createRecordingContext,
  type FileSystem,
  isGenerated,
  optionsOfFile,
  realPathOf,
  withUnsaved,
} from '../../project'
import { guardInJest, guardInRequireHook, guardOnDemand, leaveToWebpack } from '../freshness/cached-expansion'
import { expandForHost } from '../host-expansion'
import { checkCommandOutput, readCommandOutput } from './command-line'

export interface BabelRun {
  readonly types: Builders
  readonly state: PluginPass
  readonly inlineOptions?: unknown
  /** What the file imports the macro as, if not by the package's name. */
  readonly specifier?: string
  readonly files?: FileSystem
}

/** Expands the file that Babel is compiling, in place. */
export const expandProgram = (run: BabelRun): void => owningBugs(() => expandInPlace(run))

function refuseRequire(source: Source, program: t.Program, specifier: string): void {
  const imports = source.text.includes(specifier) ? readImports(source, program.body) : []
  const required = imports.find(({ module, kind }) => module.specifier === specifier && kind === 'require')
  const message = 'the macro writes `import` and `export`, so it cannot be loaded with `require`'
  if (required) throw new MacroError([error('invalid-form', message, required.span, { help: RIGHT_IMPORT })])
}

function expandInPlace({ types, state, inlineOptions, specifier = PACKAGE_NAME, files }: BabelRun): void {
  const file = state.file as BabelFile
  const { opts, path: program } = file
  const written = { file: opts.filename ?? 'unnamed file', text: file.code || '' }
  if (!program.node.body.some((node) => node.type === 'ImportDeclaration' && node.source.value === specifier))
    return refuseRequire(written, program.node, specifier)
  // moddef-env.ts is for the type checker alone, and has syntax that Babel may refuse.
  if (isGenerated(written.file)) {
    for (const statement of program.get('body')) statement.remove()
    return void program.pushContainer('body', types.exportNamedDeclaration())
  }
  const { name, platform, target, supportsStaticESM } = (opts.caller ?? {}) as Caller
  const output = name === '@babel/cli' ? readCommandOutput() : undefined
  const build: Build = {
    output,
    cwd: opts.cwd ?? '',
    envName: opts.envName ?? 'development',
    caller: { name, platform, target, supportsStaticESM },
    inlineOptions,
    parserPlugins: opts.parserOpts?.plugins as ParserPlugin[] | undefined,
  }
  const isCommonJs = becomesCommonJs(file, build.caller)
  // These hosts run or serve what they compile, and keep it for the next run without being told its inputs.
  const isRequired = isCommonJs && isBeingRequired(name, written.file)
  const isCached =
    isRequired ||
    (build.envName !== 'production' &&
      (name === 'babel-jest' || name === 'babel-loader' || (isCommonJs && name !== '@babel/cli')))
  const recording = isCached ? createRecordingContext(build, files) : undefined
  // A chain of stars may lead back to this file, whose text on disk may be older.
  const source = { ...written, program: program.node, macroSpecifier: specifier }
  const context = withUnsaved(recording?.context ?? createContext(build, { files }), [source])
  const expansion = expandForHost(context, realPathOf(context.disk, source.file))
  if (!expansion) return

  const cached = recording && { types, program, context, expansion, inputs: recording.inputs }
  if (cached && name === 'babel-loader' && leaveToWebpack(cached)) return
  announce(expansion, console.warn)
  for (const fault of output ? checkCommandOutput(context, expansion, output) : [])
    console.warn(renderDiagnostic(fault))
  const isOnDemand = isCommonJs && optionsOfFile(context, source.file).onDemand
  const plan = isOnDemand ? planGetters(file, context, expansion) : undefined
  apply(expansion, program, types, plan?.remainderOf ?? ((statement) => [statement]))
  if (plan) addGetters(types, file, plan, cached && guardOnDemand(cached, plan))
  else if (cached && name === 'babel-jest') guardInJest(cached)
  if (cached && isRequired) guardInRequireHook(cached)
  // Later transforms keep an import only if the scope shows that it is in use.
  program.scope.crawl()
}

/** Node lists a module before any hook compiles it. Babel 8's own hook compiles in another thread. */
const isBeingRequired = (host: string | undefined, file: string): boolean =>
  host === '@babel/register' ||
  host === '@babel/node' ||
  (host !== 'babel-jest' && require.cache[file]?.loaded === false)

function apply(
  { scope, replacements, insertions, conditions }: Expansion,
  program: NodePath<t.Program>,
  types: Builders,
  remainderOf: (statement: Statement) => Statement[],
): void {
  function settle(path: NodePath): void {
    const holds = conditions.get(path.node)
    if (holds !== undefined) path.replaceWith({ ...types.booleanLiteral(holds), loc: path.node.loc })
  }
  if (conditions.size > 0) program.traverse({ TaggedTemplateExpression: settle })
  const { templates, listed, tags } = scope.outline.macro
  const counters = new Map(templates.map((template) => [template.statement, template.counters]))
  for (const name of [...listed.keys(), ...tags.keys()]) program.scope.removeOwnBinding(name)
  for (const path of program.get('body')) {
    const inserted = insertions.get(path.node)
    if (inserted) path.insertAfter(inserted.map((statement) => nodeOf(types, statement)))
    const statements = replacements.get(path.node)
    if (!statements) continue
    const nodes = [
      ...statements.flatMap(remainderOf).map((statement) => nodeOf(types, statement)),
      ...(counters.get(path.node) ?? []).map((counter) => types.expressionStatement(counter)),
    ]
    if (nodes.length > 0) path.replaceWithMultiple(nodes)
    else path.remove()
  }
}
