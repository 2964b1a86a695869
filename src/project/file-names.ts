import { isIdentifierName, isKeyword, isStrictBindReservedWord } from '@babel/helper-validator-identifier'
import { withForwardSlashes } from '../support/text'

/** By preference. */
export const SCRIPT_EXTENSIONS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs']
const MODULE_EXTENSIONS = [...SCRIPT_EXTENSIONS, '.json', '.d.ts', '.d.mts', '.d.cts']

/** By preference, for reading members where the host names no platform. */
export const PLATFORMS = ['native', 'web', 'ios', 'android']

const MODULE_FILE = new RegExp(
  `^(.+?)(?:\\.(${PLATFORMS.join('|')}))?(${MODULE_EXTENSIONS.join('|').replaceAll('.', '\\.')})$`,
  's',
)

export interface ModuleFileName {
  readonly module: string
  readonly platform?: string
  readonly extension: string
}

/** `a.ios.ts` is the module `a`. Gives `undefined` for an asset. */
export function parseFileName(name: string): ModuleFileName | undefined {
  const [, module, platform, extension] = MODULE_FILE.exec(name) ?? []
  return module && extension ? { module, platform, extension } : undefined
}

export const preferenceOf = (extension: string): number => MODULE_EXTENSIONS.indexOf(extension)

export const isScript = (file: string): boolean =>
  SCRIPT_EXTENSIONS.some((extension) => file.endsWith(extension))

/** A file of markup that may hold scripts. */
export const isComponent = (file: string): boolean => /\.(vue|svelte|astro|mdx|html?)$/.test(file)

export const isTypeScript = (file: string): boolean => /\.([cm]?ts|tsx)$/.test(file)

export const isTypesOnly = (file: string): boolean => /\.d\.[cm]?ts$/.test(file)

/** A name that is surely a test's or a story's, so that no wildcard takes it. */
export const isTestOrStory = (name: string): boolean =>
  /\.(test|spec|stories|(test|spec)-d|e2e-spec)\./.test(name)

export const isSidecar = (file: string): boolean => /\.moddef(\.d)?\.[cm]?ts$/.test(file)

/** Written by `moddef types`, and no module of the project's. */
export const isGenerated = (file: string): boolean =>
  isSidecar(file) || /(^|[\\/])moddef-env(\.d)?\.ts$/.test(file)

/** `.mts` gives `.mjs`, and `.tsx` gives `.js`. */
export const withOutputExtension = (file: string): string =>
  file.replace(/(?:\.d(?=\.[cm]?ts$))?\.([cm]?)[jt]sx?$/, '.$1js')

export const segmentsOf = (name: string): string[] => withForwardSlashes(name.normalize()).split('/')

export { isIdentifierName }

export const canBeVariable = (name: string): boolean =>
  isIdentifierName(name) && !isKeyword(name) && !isStrictBindReservedWord(name, true)

/** `user-card` gives `userCard`, and `404` gives `_404`. Gives `undefined` where no letter or digit is left. */
export function bindingNameOf(moduleName: string, isWholeFileName: boolean): string | undefined {
  const segment = segmentsOf(moduleName).findLast(Boolean) ?? ''
  const stem = isWholeFileName ? withoutExtension(segment) : segment
  if (isIdentifierName(stem)) return stem
  const words = stem.match(/[\p{ID_Continue}$]+/gu) ?? []
  const name = words
    .map((word, index) => (index === 0 ? word : word.replace(/^./u, (first) => first.toUpperCase())))
    .join('')
  return name === '' ? undefined : [name, `_${name}`].find(isIdentifierName)
}

function withoutExtension(fileName: string): string {
  const extension = parseFileName(fileName)?.extension
  return extension ? fileName.slice(0, -extension.length) : fileName.replace(/(?<=.)\.[^.]*$/, '')
}
