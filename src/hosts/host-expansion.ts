import { type Diagnostic, isError } from '../diagnostics/diagnostic'
import { expandFile, type Expansion } from '../emit/expansion'
import { type Context, withBuild } from '../project'

/**
 * Expands a file as its host resolves modules. A name that is missing only from what the host picks is a warning, since
 * the host itself has a verdict on it, and may not need it. Pass a real path.
 */
export function expandForHost(context: Context, file: string): Expansion | undefined {
  const expansion = expandFile(context, file)
  const errors = expansion?.diagnostics.filter(isError) ?? []
  const plain = errors.length > 0 ? expandFile(withBuild(context, { ignoresHost: true }), file) : undefined
  if (!plain || plain.diagnostics.some(isError)) return expansion
  const warnings = errors.map((fault): Diagnostic => ({
    ...fault,
    severity: 'warning',
    message: `as this build resolves modules, ${fault.message}`,
  }))
  return { ...plain, diagnostics: [...warnings, ...plain.diagnostics] }
}
