import type * as t from '@babel/types'
import { ignore } from '../../../diagnostics/diagnostic'
import type { Source, Span } from '../../../diagnostics/source'
import { type Import, type Outline, outlineOfText, parseModule, readImporter } from '../../../outline'
import { isIdentifierName } from '../../../project'
import { isBareImport } from '../loads'
import { type Load, loadOf } from './links'
import type { LoadGraph, RoutingHost } from './load-graph'
import { type MemberRead, memberReadsIn, type NamePath, pathsOf } from './member-reads'
import type { Router, Stop } from './router'

/** All that may be the specifier of an import. Most modules import no barrel, and need not be parsed. */
const MAY_IMPORT = /\b(?:from|import)\s*["']([^"'\n]+)["']/g

/** A statement that takes names from a barrel. */
export interface BarrelImport {
  readonly barrel: Stop
  readonly load: Load
  readonly statement: Span
  readonly specifier: Span
  readonly paths: readonly NamePath[]
}

/** A file as the host's plugins have left it: plain JavaScript, whatever it was written in. */
export class CompiledModule {
  readonly source: Source
  readonly readsOf: (local: string) => readonly MemberRead[] = memberReadsIn(() => this.parse())
  private knownOutline?: Outline

  constructor(
    readonly file: string,
    text: string,
  ) {
    this.source = { file: `${file}.js`, text }
  }

  get outline(): Outline {
    return (this.knownOutline ??= outlineOfText(this.source))
  }

  parse(): t.Program | undefined {
    return parseModule(this.source, ignore)?.program
  }

  async listBarrelImports(graph: LoadGraph, host: RoutingHost): Promise<BarrelImport[]> {
    const specifiers = new Set(Array.from(this.source.text.matchAll(MAY_IMPORT), (match) => match[1] ?? ''))
    const found = await Promise.all(
      [...specifiers].map((specifier) => graph.findBarrel(this.file, specifier)),
    )
    const barrels = new Map(found.flatMap((barrel) => (barrel ? [[barrel.module.specifier, barrel]] : [])))
    if (barrels.size === 0) return []
    return host.ask((router) =>
      this.outline.imports.flatMap((written) => {
        const { statement, module, span } = written
        const barrel = barrels.get(module.specifier)
        if (!barrel || !statement) return []
        const load = { ...loadOf(written), ...(this.tookOnlyTypes(router, written) && { names: [] }) }
        const paths = router.listPaths(barrel, load, (local) => this.readsOf(local).flatMap(pathsOf))
        return paths.some((path) => path.length === 0)
          ? []
          : { barrel, load, statement, specifier: span, paths }
      }),
    )
  }

  /** Under `verbatimModuleSyntax`, `import { type A } from './a'` becomes `import './a'`. */
  private tookOnlyTypes({ context }: Router, compiled: Import): boolean {
    if (!isBareImport(compiled)) return false
    const written = readImporter(context, this.file).imports.filter(
      ({ module }) => module.specifier === compiled.module.specifier,
    )
    return written.some(({ isTypeOnly }) => isTypeOnly) && !written.some(isBareImport)
  }
}

const printName = (name: string): string => (isIdentifierName(name) ? name : JSON.stringify(name))

/** An `import` or an `export … from`, for names of which none or the only one is `*`. */
export function printLoad(
  keyword: 'import' | 'export',
  names: NonNullable<Load['names']>,
  from: string,
): string {
  const list = names.map(
    ({ name, alias }) => `${name === '*' ? name : printName(name)} as ${printName(alias)}`,
  )
  const clause = names[0]?.name === '*' ? list.join() : `{ ${list.join(', ')} }`
  return names.length === 0
    ? `import ${JSON.stringify(from)};`
    : `${keyword} ${clause} from ${JSON.stringify(from)};`
}
