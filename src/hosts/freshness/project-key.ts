import { openProject } from '../../project/project'
import { sourceFilesOf } from '../../project/source-files'
import { findWorkspace } from '../../project/workspace'
import { expandModule } from '../../emit/expand-module'
import type { Context } from '../../project/context'
import { folderOf } from '../../project/context'
import { openDisk } from '../../project/disk'
import { digestOf } from '../../project/inputs'
import { optionsFor } from '../../project/options'
import { mentionsMacro } from '../../outline/read-source'
import { contextOf, type HostSettings } from '../settings'
import { fingerprintOf } from './fingerprint'

export const plainContextOf = (settings: HostSettings): Context =>
  contextOf(settings, { disk: openDisk(), variable: (name) => process.env[name] })

export const macroVariables = (): [string, string | undefined][] =>
  Object.entries(process.env)
    .filter(([name]) => /^(REACT_APP_)?MODDEF_/.test(name))
    .sort()

/** Every option and variable that could switch a module of this file. */
export const switchesOf = (context: Context, file: string): unknown => [
  optionsFor(context, folderOf(context, file)).options,
  macroVariables(),
]

/** Changes when any barrel of the package, or of its workspace, would expand differently in one of these builds. */
export function projectKeyOf(settings: HostSettings, builds: readonly Partial<HostSettings>[]): string {
  const base = plainContextOf(settings)
  const { folder, context } = openProject(base, settings.cwd)
  const contexts = builds.map((build) => ({ ...context, ...build }))
  const folders = new Set([folder, ...(findWorkspace(context.disk, folder)?.packages.values() ?? [])])
  const barrels = [...folders]
    .flatMap((each) => sourceFilesOf(openProject(context, each)))
    .filter((file) => mentionsMacro(context.disk, file))
  const keys = barrels.map((file) => {
    const fingerprints = contexts
      .map((each) => expandModule(each, file))
      .map((expansion) => expansion && fingerprintOf(expansion))
    return [context.disk.path.relative(folder, file), fingerprints, switchesOf(context, file)]
  })
  return digestOf(JSON.stringify(keys))
}
