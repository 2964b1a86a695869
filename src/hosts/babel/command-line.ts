import { parseArgs } from 'node:util'
import { collectDiagnostics, type Diagnostic, warning } from '../../diagnostics/diagnostic'
import { quote } from '../../diagnostics/wording'
import type { Expansion } from '../../emit/expansion'
import { hasNoCode } from '../../modules'
import { type Context, isScript, nearestManifest, type Output } from '../../project'

// Babel tells a plugin nothing of the files that it will write, so this reads the flags of the `babel` command.

const FLAGS = {
  'out-dir': { type: 'string', short: 'd' },
  extensions: { type: 'string', short: 'x', multiple: true },
  'out-file-extension': { type: 'string' },
  'keep-file-extension': { type: 'boolean' },
  'copy-files': { type: 'boolean', short: 'D' },
} as const

const DEFAULT_EXTENSIONS = '.js,.jsx,.es6,.es,.mjs,.cjs'

export interface CommandOutput extends Output {
  readonly compiles: readonly string[]
  readonly copiesOthers: boolean
}

/** What the running `babel` command writes, if it writes a folder. */
export function readCommandOutput(): CommandOutput | undefined {
  const { values } = parseArgs({ options: FLAGS, strict: false })
  const extension = String(values['out-file-extension'] ?? '.js').replace(/^\w+$/, '.$&')
  if (!values['out-dir']) return undefined
  return {
    compiles: String(values.extensions ?? DEFAULT_EXTENSIONS).split(','),
    extension: values['keep-file-extension'] ? undefined : extension,
    copiesOthers: Boolean(values['copy-files']),
  }
}

/** Warns of each module that the command will leave out of its folder, or write so that it cannot load. */
export function checkCommandOutput(
  context: Context,
  { scope }: Expansion,
  output: CommandOutput,
): Diagnostic[] {
  const { disk } = context
  function findFault(file: string): [fault: string, flag: string] | undefined {
    const extension = disk.path.extname(file)
    if (!isScript(file)) return output.copiesOthers ? undefined : ['does not copy', '--copy-files']
    if (!output.compiles.includes(extension)) {
      const isCopied = output.copiesOthers && /^\.[cm]?js$/.test(extension)
      return isCopied
        ? undefined
        : ['does not compile', `--extensions ${[...output.compiles, extension].join(',')}`]
    }
    const isInEsPackage = nearestManifest(disk, disk.path.dirname(file))?.fields.type === 'module'
    const becomesEsModule = extension === '.cjs' && output.extension === '.js' && isInEsPackage
    return becomesEsModule ? ['makes an ES module of', '--keep-file-extension'] : undefined
  }
  const { diagnostics, report } = collectDiagnostics()
  const faulted = new Set<string>()
  for (const { module, declaration } of scope.allItems) {
    const [fault, flag] = (module.kind === 'file' && !hasNoCode({ module }) && findFault(module.path)) || []
    if (module.kind !== 'file' || !flag || faulted.has(flag)) continue
    faulted.add(flag)
    const message = `this command ${fault} ${quote(disk.path.basename(module.path))}, so the output will not load it`
    report(warning('unresolved-module', message, declaration.span, { help: `add ${quote(flag)}` }))
  }
  return diagnostics
}
