import { expandFile } from '../../emit/expansion'
import { mentionsMacro } from '../../outline'
import {
  type Build,
  type Context,
  createContext,
  digestOf,
  listSourceFiles,
  listWorkspaceFolders,
  openProject,
  optionsOfFile,
  withBuild,
} from '../../project'
import { fingerprintOf } from './fingerprint'

export const macroVariables = (): [string, string | undefined][] =>
  Object.entries(process.env)
    .filter(([name]) => /^(REACT_APP_)?MODDEF_/.test(name))
    .sort()

/** Every option and variable that could switch a module of this file. */
export const switchesOf = (context: Context, file: string): unknown => [
  optionsOfFile(context, file),
  macroVariables(),
]

/** Changes when any barrel of the package, or of its workspace, would expand differently in one of these builds. */
export function projectKeyOf(build: Partial<Build>, variants: readonly Partial<Build>[]): string {
  const { folder, context } = openProject(createContext(build), '.')
  const barrels = listWorkspaceFolders(context.disk, folder)
    .flatMap((each) => listSourceFiles(openProject(context, each)))
    .filter((file) => mentionsMacro(context.disk, file))
  const keys = barrels.map((file) => {
    const fingerprints = variants.map((each) => fingerprintOf(expandFile(withBuild(context, each), file)))
    return [context.disk.path.relative(folder, file), fingerprints, switchesOf(context, file)]
  })
  return digestOf(JSON.stringify(keys))
}
