import type * as t from '@babel/types'
import type { ConfigFile } from './config-file'

/** What a folder's package has, for a tool to decide by. */
export interface Surroundings {
  readonly fileNames: readonly string[]
  /** The path of the macro's folder, as a config in this folder would write it. */
  readonly macroFolder: string
}

/** A tool that must know of the macro, and how its config comes to. */
export interface Tool {
  readonly name: string
  /** Its configs, by their path in the package. */
  readonly files: RegExp
  /** The field of package.json that may hold its config. */
  readonly field?: string
  /** A config that matches is set up. */
  readonly done: RegExp
  /** A config at the top of a workspace serves the members too. */
  readonly isShared?: boolean
  /** It checks the code, and compiles none. */
  readonly isLinter?: boolean
  /** Matches a script that runs the tool. If there is no config, `blank` is the one to start from. */
  readonly command?: RegExp
  readonly blank?: { readonly name: string; readonly text: string }
  /** What a person would add. */
  readonly lines: readonly string[]
  /** Changes nothing if nothing is needed, and throws `Unsafe` if it cannot be sure of its edit. */
  readonly edit: (config: ConfigFile, value: t.Node, around: Surroundings) => void
}

/** `vite.config.ts`, and variants such as `vite.lib.config.ts` and `vite.config.prod.ts`. */
export const configsNamed = (names: string): RegExp =>
  new RegExp(`^(${names})(\\.[\\w-]+)*\\.config(\\.(?!d\\.|timestamp)[\\w-]+)*\\.[cm]?[jt]s$`)
