import { rmSync } from 'node:fs'
import { planEjection } from '../../features/eject/eject'
import { isSidecar, isGenerated, sourceFilesOf } from '../../project/source-files'
import type { Crate } from '../../modules/crate'
import { isError } from '../../diagnostics/diagnostic'
import { counted } from '../../diagnostics/wording'
import { GENERATED_MARK } from '../../features/types/text'
import { readOutline } from '../../outline/outline'
import { mentionsMacro, readSource } from '../../outline/read-source'
import { PACKAGE_NAME } from '../../outline/templates'
import { isUtf8File, selectPaths, writeRewrites } from '../rewriting'
import type { SelectionFlags } from '../selection'
import { EXIT, type ExitStatus, printFailure, type Terminal } from '../terminal'

export interface ExpandFlags extends SelectionFlags {
  readonly write?: boolean
  readonly currentCfg?: boolean
}

/** The way out: plain imports and exports in place of every template. */
export function runExpandWrite(terminal: Terminal, paths: readonly string[], flags: ExpandFlags): ExitStatus {
  const { selection, packages } = selectPaths(terminal, paths, flags)
  const { showPath } = selection
  const isBuildNamed =
    Boolean(flags.currentCfg ?? flags.features ?? flags.allFeatures ?? flags.cfgTest ?? flags.target) ||
    flags.defaultFeatures === false
  const plans = packages.map(({ crate, files }) => planEjection(crate, files, isBuildNamed))
  const diagnostics = plans.flatMap((plan) => plan.diagnostics)
  const all = plans.flatMap((plan) => plan.rewrites)
  const rewrites = all.filter(({ file }) => isUtf8File(file))
  const written = new Set(rewrites.map(({ file }) => file))
  selection.print(diagnostics)
  for (const { file } of all)
    if (!written.has(file))
      printFailure(terminal, `${showPath(file)} is not valid UTF-8, so it was left untouched`)
  const states = packages.map(({ crate }) => stateAfter(crate, written))
  writeRewrites(rewrites)

  const say = (line: string): void => void terminal.stdout.write(`${line}\n`)
  for (const file of written) say(`Wrote ${showPath(file)}`)
  for (const file of states.flatMap(({ needless }) => needless)) {
    rmSync(file)
    say(`Removed ${showPath(file)}`)
  }
  const remaining = states.reduce((sum, state) => sum + state.remaining, 0)
  if (remaining > 0)
    say(
      `The macro is still in ${counted(remaining, 'file')}.${written.size > 0 && states.some(({ hasTypes }) => hasTypes) ? ' Run `moddef types`.' : ''}`,
    )
  else say(`No source file uses ${PACKAGE_NAME}: you can take it out of your configs and uninstall it.`)
  return diagnostics.some(isError) || all.length > rewrites.length ? EXIT.findings : EXIT.fine
}

/** How many files will still use the macro, and which generated files will describe none. */
function stateAfter(
  { project, files }: Crate,
  written: ReadonlySet<string>,
): { remaining: number; needless: string[]; hasTypes: boolean } {
  const { context } = project
  const usesMacro = (file: string): boolean => {
    const outline = mentionsMacro(context.disk, file) && readOutline(context, file)
    return outline && (outline.macro.imports.length > 0 || outline.diagnostics.length > 0)
  }
  const remaining = [...files].filter((file) => !written.has(file) && usesMacro(file)).length
  const sidecars = [...written].flatMap((file) =>
    readOutline(context, file).macro.sidecars.map(({ source }) =>
      context.disk.path.resolve(file, '..', source.value.replace(/(\.js)?$/, '.d.ts')),
    ),
  )
  const generated = sourceFilesOf(project).filter(
    (file) => isGenerated(file) && readSource(context.disk, file).source.text.includes(GENERATED_MARK),
  )
  return {
    remaining,
    needless: generated.filter((file) => remaining === 0 || (isSidecar(file) && sidecars.includes(file))),
    hasTypes: generated.length > 0,
  }
}
