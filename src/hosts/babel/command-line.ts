import { parseArgs } from 'node:util'
import { type Diagnostic, warning } from '../../diagnostics/diagnostic'
import { quote } from '../../diagnostics/wording'
import type { Expansion } from '../../emit/expansion'
import { hasNoCode } from '../../modules'
import { type Context, isScript, nearestManifest, type Output, outputPathOf } from '../../project'
import { getOrCreate } from '../../support/collections'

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

/** What keeps the output from loading a module, and the change of flags that mends it. */
function findFault(
  context: Context,
  { compiles, copiesOthers }: CommandOutput,
  file: string,
): [fault: string, help: string] | undefined {
  const { disk } = context
  const { basename, dirname, extname } = disk.path
  const name = quote(basename(file))
  const extension = extname(file)
  const isCompiled = compiles.includes(extension)
  if (!isScript(file)) return copiesOthers ? undefined : [`does not copy ${name}`, 'add `--copy-files`']
  if (!isCompiled && !(copiesOthers && /^\.[cm]?js$/.test(extension)))
    return [`does not compile ${name}`, `add \`--extensions ${[...compiles, extension].join(',')}\``]

  const written = outputPathOf(context, file)
  const isInEsPackage = nearestManifest(disk, dirname(file))?.fields.type === 'module'
  if (extension === '.cjs' && (written.endsWith('.mjs') || (written.endsWith('.js') && isInEsPackage)))
    return [`makes an ES module of ${name}`, 'use `--keep-file-extension`']
  if (isInEsPackage && /\.[jt]sx$/.test(written))
    return [`keeps the extension of ${name}, which Node does not know`, 'drop `--keep-file-extension`']

  const stem = file.slice(0, -extension.length)
  const rival = compiles
    .map((each) => stem + each)
    .find((each) => each !== file && outputPathOf(context, each) === written && disk.kindOf(each) === 'file')
  if (!rival) return undefined
  const help = 'leave one out with `--ignore`, or use `--keep-file-extension`'
  return [`writes ${name} and ${quote(basename(rival))} to one file`, help]
}

/** Warns of modules that the command will leave out of its folder, or write so that they cannot load. */
export function checkCommandOutput(
  context: Context,
  { scope }: Expansion,
  output: CommandOutput,
): Diagnostic[] {
  const byHelp = new Map<string, Diagnostic>()
  for (const { module, declaration } of scope.allItems) {
    if (module.kind !== 'file' || hasNoCode({ module })) continue
    const [fault, help] = findFault(context, output, module.path) ?? []
    const message = `this command ${fault}, so the output may not load it`
    if (help)
      getOrCreate(byHelp, help, () => warning('unresolved-module', message, declaration.span, { help }))
  }
  return [...byHelp.values()]
}
