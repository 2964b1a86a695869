import { isAbsolute, join, normalize } from 'node:path'
import { printLoad } from '../../features/on-demand/routing/compiled-module'
import { specifierFor } from '../../features/on-demand/routing/direct-imports'
import { fileOf, OWN_CODE_QUERY } from '../../features/on-demand/routing/load-graph'
import { endOf } from '../../features/on-demand/routing/router'
import { PACKAGE_NAME } from '../../outline'
import { digestOf } from '../../project'
import type { RoutedEnvironment } from './routed-environment'

const printImports = (specifiers: readonly string[]): string =>
  specifiers.map((specifier) => printLoad('import', [], specifier)).join('\n')

/**
 * A Rolldown plugin that makes Vite's scan for dependencies take the routes that the page will. The scan would read all
 * that is behind each barrel while the page is loading; this way it leaves the routes ready for the page.
 */
export function createLeanScan(environment: RoutedEnvironment): object {
  /** By id, the code that stands for one file's imports of one barrel. */
  const standIns = new Map<string, string>()
  return {
    name: `${PACKAGE_NAME}:scan`,
    async resolveId(specifier: string, importer = '', { kind }: { kind?: string }) {
      if (specifier.endsWith(OWN_CODE_QUERY)) return join(importer, '..', specifier)
      // The scan gives each script of a component an id of its own.
      const node = normalize(importer.replace(/^virtual-module:(.*)\?id=\d+$/, '$1'))
      if (kind !== 'import-statement' || !isAbsolute(node) || standIns.has(importer)) return null
      const routes = await environment.run(({ graph }) => graph.findWrittenRoutes(node, specifier))
      if (!routes) return null
      const file = fileOf(node)
      const id = `${file}.${digestOf(node + specifier)}.js`
      standIns.set(id, printImports(routes.map((route) => specifierFor(file, endOf(route)))))
      return id
    },
    async load(id: string) {
      if (!id.endsWith(OWN_CODE_QUERY)) return standIns.get(id)
      return {
        code: printImports(await environment.run(({ graph }) => graph.listSpecifiers(id))),
        moduleType: 'js',
      }
    },
  }
}
