import { PACKAGE_NAME } from '../outline'
import { ruleFor } from './bundlers/webpack-rule'
import { keepTypesCurrent } from './live-types'
import type { ModdefOptions } from './options'

interface Hook {
  tap(name: string, listener: () => void): void
}

interface Compiler {
  context: string
  options: { mode?: string; module: { rules: unknown[] } }
  hooks: { watchRun: Hook; watchClose: Hook }
}

/** Expands the macro in webpack and Rspack, with no Babel set-up. */
function moddef(options?: ModdefOptions): { apply(compiler: Compiler): void } {
  function apply(compiler: Compiler): void {
    let stopTypes: (() => void) | undefined
    compiler.options.module.rules.push(ruleFor(options))
    compiler.hooks.watchRun.tap(PACKAGE_NAME, () => {
      if (compiler.options.mode !== 'production') stopTypes ??= keepTypesCurrent(compiler.context)
    })
    compiler.hooks.watchClose.tap(PACKAGE_NAME, () => (stopTypes = void stopTypes?.()))
  }
  return { apply }
}

export = moddef
