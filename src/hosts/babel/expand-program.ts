import type { ParserPlugin } from '@babel/parser'
import type { NodePath, PluginPass } from '@babel/core'
import type * as t from '@babel/types'
import type { Source } from '../../diagnostics/source'
import { expandFile, type Expansion } from '../../emit/expansion'
import { type Builders, nodeOf } from '../../emit/nodes'
import type { Statement } from '../../emit/statement'
import type { Atom } from '../../lower/predicate'
import { type Caller, folderOf } from '../../project/context'
import { type Disk, openDisk } from '../../project/disk'
import { optionsFor } from '../../project/options'
import { outlineOf, readOutline } from '../../outline/outline'
import { realPathOf } from '../../project/resolve-specifier'
import { announce } from '../../emit/announce'
import { type BabelFile, commonJsOutputOf } from '../../features/on-demand/commonjs-output'
import { contextOf, type HostSettings } from '../settings'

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
  const file = state.file as BabelFile
  const { opts, path: program } = file
  const { name, platform, target, supportsStaticESM } = (opts.caller ?? {}) as Caller
  const settings: HostSettings = {
    cwd: opts.cwd ?? '',
    envName: opts.envName ?? 'development',
    caller: { name, platform, target, supportsStaticESM },
    inlineOptions,
    parserPlugins: opts.parserOpts?.plugins as ParserPlugin[] | undefined,
  }
  const commonJs = commonJsOutputOf(file, settings.caller)
  const plain = contextOf(settings, { disk, variable: (each) => process.env[each] })
  const isOnDemand = commonJs && optionsFor(plain, folderOf(plain, sourceOf(state).file)).options.onDemand
  // Out of production, these hosts may keep a barrel from one run to the next without being told its inputs.
  const isCached =
    settings.envName !== 'production' &&
    (name === 'babel-jest' || name === 'babel-loader' || (isOnDemand && name !== '@babel/cli'))
  const recorder = isCached ? loadInputs().recordInputs(disk) : undefined
  const atoms: Atom[] = []
  const context = recorder
    ? { ...contextOf(settings, recorder), onAtom: (atom: Atom) => void atoms.push(atom) }
    : plain
  const outline = outlineOf(sourceOf(state), program.node, specifier)
  // A chain of stars may lead back to this file, whose text on disk may be older.
  readOutline.preset(context, realPathOf(context.disk, outline.source.file), outline)
  const expansion = expandFile(context, outline, () => program)

  const cached = recorder && { types, program, settings, context, expansion, inputs: recorder.inputs, atoms }
  if (cached && name === 'babel-loader' && loadHostCache().leaveToWebpack(cached)) return
  announce(expansion, console.warn)
  const deferral = isOnDemand
    ? loadOnDemand().deferralOf({ types, file, commonJs, context, expansion, cached })
    : undefined
  apply(expansion, program, types, deferral?.remainderOf ?? ((statement) => [statement]))
  if (deferral) deferral.addGetters()
  else if (cached && name === 'babel-jest') loadHostCache().guardInJest(cached)
  // Later transforms keep an import only if the scope shows that it is in use.
  program.scope.crawl()
}

/* eslint-disable @typescript-eslint/no-require-imports -- A build for production needs none of these. */
const loadHostCache = (): typeof import('../freshness/host-cache') => require('../freshness/host-cache')
const loadOnDemand = (): typeof import('../../features/on-demand/getters') => require('../../features/on-demand/getters')
const loadInputs = (): typeof import('../../project/inputs') => require('../../project/inputs')
/* eslint-enable @typescript-eslint/no-require-imports */

function apply(
  { scope, replacements, insertions, conditions }: Expansion,
  program: NodePath<t.Program>,
  types: Builders,
  remainderOf: (statement: Statement) => Statement[],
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
      ...statements.flatMap(remainderOf).map((statement) => nodeOf(types, statement)),
      ...(counters.get(path.node) ?? []).map((counter) => types.expressionStatement(counter)),
    ]
    if (nodes.length > 0) path.replaceWithMultiple(nodes)
    else path.remove()
  }
}
