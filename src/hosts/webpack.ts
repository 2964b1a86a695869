import { ownFile } from '../own-folder'
import { SCRIPT_PATTERN } from './bundlers/transform'
import type { ModdefOptions } from './options'

interface Compiler {
  options: { module: { rules: unknown[] } }
}

/** Expands the macro in webpack, with no Babel set-up. */
function moddef(options?: ModdefOptions): { apply(compiler: Compiler): void } {
  const use = [{ loader: ownFile('hosts/bundlers/loader.js'), options: { options } }]
  // Loaders run from last to first.
  const rule = { test: SCRIPT_PATTERN, exclude: /[\\/]node_modules[\\/]/, enforce: 'pre', use }
  return { apply: (compiler) => void compiler.options.module.rules.push(rule) }
}

export = moddef
