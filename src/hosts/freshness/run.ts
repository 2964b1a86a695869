import { type Diagnostic, isError } from '../../diagnostics/diagnostic'
import { owningBugs } from '../../diagnostics/failure'
import { diagnoseFile, type Expansion, statementsOf } from '../../emit/expansion'
import { type OnDemandPlan, planOnDemand } from '../../features/on-demand/plan'
import { mentionsMacro, readOutline, setsExports } from '../../outline'
import {
  type Build,
  changesIn,
  type Context,
  createRecordingContext,
  digestOf,
  type Inputs,
  isScript,
  optionsOfFile,
  realPathOf,
  withUnsaved,
} from '../../project'
import { BoundedCache } from '../../support/memoize'
import { expandForHost } from '../host-expansion'
import { fingerprintOf, hasScriptedOptions } from './fingerprint'

/** An expansion made outside Babel, with all that it read. */
export interface Run {
  readonly context: Context
  /** Absent for a file that does not import the macro, or does not parse. */
  readonly expansion?: Expansion
  readonly diagnostics: readonly Diagnostic[]
  readonly inputs: Inputs
}

/** `text` stands in for the file's own, where a host has changed it on the way. */
export function runExpansion(build: Partial<Build>, path: string, text?: string): Run {
  return owningBugs(() => {
    const { context: saved, inputs } = createRecordingContext(build)
    const context = text === undefined ? saved : withUnsaved(saved, [{ file: path, text }])
    const file = realPathOf(context.disk, path)
    const expansion = expandForHost(context, file)
    return { context, expansion, diagnostics: expansion?.diagnostics ?? diagnoseFile(context, file), inputs }
  })
}

/** The imports that an expansion makes. */
export const listSpecifiers = ({ expansion }: Run): string[] =>
  (expansion ? statementsOf(expansion) : []).flatMap((each) =>
    'from' in each && each.from ? each.from.text : [],
  )

/** What a barrel would compile to now. `onDemand` is there if the options ask for it and nothing is at fault. */
export interface Current {
  readonly fingerprint: string
  readonly onDemand?: Omit<OnDemandPlan, 'remainderOf'>
  readonly inputs: Inputs
  /** The inputs alone decide it. */
  readonly isRepeatable: boolean
}

const latest = new BoundedCache<string, Current>(1000)

/** It is worked out again only after an input changes. */
export function currentOf(build: Partial<Build>, file: string, wantsOnDemand = false): Current {
  const key = JSON.stringify([build, file, wantsOnDemand])
  const known = latest.get(key)
  if (known?.isRepeatable && changesIn(known.inputs).length === 0) return known
  const { context, expansion, diagnostics, inputs } = runExpansion(build, file)
  const isOnDemand =
    wantsOnDemand && expansion && !diagnostics.some(isError) && optionsOfFile(context, file).onDemand
  const { deferred, starNames = [] } = isOnDemand ? planOnDemand(context, expansion) : {}
  const current = {
    fingerprint: fingerprintOf(expansion),
    onDemand: deferred && { deferred, starNames },
    inputs,
    isRepeatable: !hasScriptedOptions(inputs),
  }
  latest.set(key, current)
  return current
}

/**
 * A digest of all that a barrel can learn from a plain ES module, which most edits leave as it is. Other files have
 * none, so any edit to them counts.
 */
export function interfaceOf(context: Context, file: string): string | undefined {
  if (!isScript(file) || mentionsMacro(context.disk, file)) return undefined
  const outline = readOutline(context, file)
  const { source, isCommonJs, compiledModules, diagnostics, stars } = outline
  if (!source.text || isCommonJs || setsExports(outline) || compiledModules || diagnostics.length > 0)
    return undefined
  const names = Array.from(outline.exports.values(), (each) => [
    each.name,
    each.target,
    each.isTypeOnly,
    each.isAmbient ?? false,
  ])
  return digestOf(JSON.stringify([names, stars.map(({ module, isTypeOnly }) => [module, isTypeOnly])]))
}
