import { isError } from '../../diagnostics/diagnostic'
import { expandFile, type Expansion } from '../../emit/expansion'
import { hasNoCode, type ResolvedDeclaration } from '../../modules'
import { mentionsMacro } from '../../outline'
import {
  type Build,
  type Context,
  createContext,
  digestOf,
  type Inputs,
  isScript,
  listSourceFiles,
  listWorkspaceFolders,
  moduleNameOf,
  openProject,
  specifierWriterFor,
  withBuild,
} from '../../project'
import { switchesOf } from './switches'

/** Equal for two expansions of one text that give the same code. Cached barrels hold one, so it must never change. */
export function fingerprintOf(expansion: Expansion | undefined): string {
  if (!expansion) return ''
  const { replacements, insertions, conditions, diagnostics } = expansion
  const errors = diagnostics.filter(isError).map(({ message }) => message)
  const result = [[...replacements.values()], [...insertions.values()], [...conditions.values()], errors]
  return digestOf(JSON.stringify(result, (key, value: unknown) => (key === 'span' ? undefined : value)))
}

const isOptionsScript = (file: string): boolean => /babel-plugin-macros(rc|\.config)\.js$/.test(file)

/** Options in a script may come from anywhere, so their file's text proves nothing. */
export const hasScriptedOptions = ({ files }: Inputs): boolean =>
  Object.entries(files).some(([file, [, digest]]) => digest !== null && isOptionsScript(file))

/** Whether the file's text settles the expansion, so that no cache can spoil it. Any condition can be overridden. */
export function isSelfContained(context: Context, { scope }: Expansion, inputs: Inputs): boolean {
  const { file } = scope.outline.source
  const specifierOf = specifierWriterFor(context, file)
  const isSpeltOut = ({ module, declaration, name }: ResolvedDeclaration): boolean =>
    module.kind !== 'file' ||
    (declaration.kind === 'module' &&
      !hasNoCode({ module }) &&
      specifierOf(module).text.endsWith(`/${(declaration.attributes.path?.text ?? name).split('/').at(-1)}`))
  return (
    !scope.modules.some(({ declarations }) => declarations.hasPattern) &&
    scope.atoms.length === 0 &&
    Object.keys(inputs.files).every((each) => !isScript(each) || isOptionsScript(each)) &&
    !Object.values(inputs.probes ?? {}).includes(null) &&
    scope.allItems.every(isSpeltOut) &&
    // Beside `x.js`, a new folder `x/` would take over its modules.
    (moduleNameOf(context.disk, file) === 'index' ||
      !scope.allItems.some(({ module }) => module.kind === 'file'))
  )
}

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
