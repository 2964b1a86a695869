import { type Report, warning } from '../../diagnostics/diagnostic'
import { quote } from '../../diagnostics/wording'
import type { LintLevel } from '../../lower/attributes'
import type { Declaration } from '../../lower/declaration'
import { lineageOf, type ModuleNode } from '../../modules'
import type { Name } from '../../syntax/tree'
import type { Finding } from './lints'

const LINTS = ['ambiguous-export', 'default-only', 'hidden-member', 'hidden-global']

/** rustc's names for the lints that it has too. */
const ALIASES = new Map([
  ['ambiguous-glob-reexports', 'ambiguous-export'],
  ['hidden-glob-reexports', 'hidden-member'],
])

interface Setting {
  readonly level: LintLevel
  readonly lint: string
  readonly name: Name
}

/** Reports each finding at the level that attributes give it. As in Rust, a module inherits its ancestors' levels. */
export function applyLevels(findings: readonly Finding[], module: ModuleNode, report: Report): void {
  if (findings.length === 0) return
  const inherited = lineageOf(module).flatMap(({ declared }) => settingsOn(declared?.declaration))
  for (const { diagnostic, declarations } of findings) {
    const settings = [...declarations.flatMap(settingsOn), ...inherited]
    const levelOf = (lint: string): LintLevel | undefined => {
      const levels = settings.filter((setting) => setting.lint === lint).map(({ level }) => level)
      return levels.includes('forbid') ? 'forbid' : levels[0]
    }
    const own = levelOf(diagnostic.code) ?? (diagnostic.severity === 'error' ? 'deny' : 'warn')
    const level = own === 'warn' ? (levelOf('warnings') ?? own) : own
    if (level !== 'allow' && level !== 'expect')
      report({ ...diagnostic, severity: level === 'warn' ? 'warning' : 'error' })
  }
}

/** `expect` is `allow` that speaks up once it is no longer needed. `findingsFor` gives those of a declared module. */
export function reportUnmetExpectations(
  declarations: readonly Declaration[],
  findingsFor: (declaration: Declaration) => readonly Finding[],
  report: Report,
): void {
  const isMet = new Map<Name, boolean>()
  for (const declaration of declarations) {
    for (const { level, lint, name } of settingsOn(declaration)) {
      if (level !== 'expect' || !LINTS.includes(lint) || isMet.get(name)) continue
      const occurs = findingsFor(declaration).some(({ diagnostic }) => diagnostic.code === lint)
      isMet.set(name, occurs)
    }
  }
  const help = 'remove the attribute'
  for (const [{ text, span }, met] of isMet)
    if (!met)
      report(
        warning('unmet-expectation', `${quote(text)} is expected here, but does not occur`, span, { help }),
      )
}

/** Latest first. */
function settingsOn(declaration: Declaration | undefined): Setting[] {
  const settings: Setting[] = []
  for (let link = declaration?.attributes.lints; link; link = link.earlier) {
    for (const name of link.names) {
      const lint = name.text.replaceAll('_', '-')
      settings.push({ level: link.level, lint: ALIASES.get(lint) ?? lint, name })
    }
  }
  return settings
}
