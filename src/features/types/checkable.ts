import { findFile, type ModuleRef } from '../../modules'
import { readOutline } from '../../outline'
import {
  type Context,
  isInstalledPath,
  isScript,
  isTypeScript,
  isTypesOnly,
  nearestManifest,
  type Tsconfig,
} from '../../project'

/** The compiler option that TypeScript lacks to read a file. */
export function findMissingOption({ options }: Tsconfig, file: string): string | undefined {
  const { allowJs, checkJs, resolveJsonModule, module = '', moduleResolution = 'bundler' } = options
  if (isScript(file)) return isTypeScript(file) || (allowJs ?? checkJs) ? undefined : 'allowJs'
  const impliesJson = /bundler/i.test(moduleResolution) || /node(next|20)/i.test(module)
  return file.endsWith('.json') && !(resolveJsonModule ?? impliesJson) ? 'resolveJsonModule' : undefined
}

/** Whether TypeScript surely takes an import of a module, from a `.ts` file in this folder, for as long as it exists. */
export function isCheckable(
  context: Context,
  tsconfig: Tsconfig | undefined,
  folder: string,
  module: ModuleRef,
): boolean {
  const { disk } = context
  const file = findFile(context, module)
  if (!file || !isScript(file) || (module.kind === 'file' && module.hasVariants)) return false
  const isRead =
    isTypeScript(file) || (tsconfig && !findMissingOption(tsconfig, file) && !isInstalledPath(disk, file))
  const { isCommonJs, source, exports: exported, stars, hasExportAssignment } = readOutline(context, file)
  // A declaration file may hold nothing but `declare module`.
  const isModule = isTypesOnly(file)
    ? exported.size + stars.length > 0 || hasExportAssignment
    : !isCommonJs && source.text !== ''
  // Under `node16`, CommonJS may not import an ES module.
  const isForbidden =
    /\.m[jt]s$/.test(file) &&
    /node1/i.test(tsconfig?.options.module ?? '') &&
    nearestManifest(disk, folder)?.fields.type !== 'module'
  const lacksJsx = /\.[jt]sx$/.test(file) && !tsconfig?.options.jsx
  return Boolean(isRead && isModule) && !isForbidden && !lacksJsx
}
