import { quote } from '../../diagnostics/wording'
import type { Crate } from '../../modules'
import { isTestFile, moduleNameOf } from '../../project'
import { memoize } from '../../support/memoize'
import { isSupportFile, listEntries } from '../graph/entry-points'
import { listPublishedSource } from '../graph/published-source'
import { findUnexpandingBuild } from '../init'
import type { Survey } from './reexports'

// Which files `adopt` leaves whole.

/** Why nothing would expand a template in this file, if so. No flag overrides that. */
export function whyReadRaw(crate: Crate, { source, ast }: Survey): string | undefined {
  const tool = findUnexpandingBuild(crate.project)
  if (tool) return `the package is built by ${quote(tool)}, which does not expand the macro`
  if (ast.program.directives.some(({ value }) => value.value === 'use server'))
    return 'a framework reads its exports as they are written'
  return listReadRaw(crate.project.context, crate).get(source.file)
}

const listReadRaw = memoize((context: Crate['project']['context'], crate: Crate): Map<string, string> => {
  const { disk } = context
  const { folder } = crate.project
  const reasons = new Map<string, string>()
  for (const { file, role, source } of listEntries(context, crate))
    if (role === 'application' && source.startsWith('a convention'))
      reasons.set(file, `it is ${source}, which reads its exports as they are written`)
  for (const file of crate.files)
    if (/\.config\.[cm]?[jt]s$/.test(file) && disk.path.dirname(file) === folder)
      reasons.set(file, 'a tool loads it without the macro')
  for (const [file, publisher] of listPublishedSource(context, crate))
    reasons.set(file, `${publisher} publishes it as source`)
  return reasons
})

/** Why a file is no barrel, if it is none. `--all` overrides that. */
export function whyNoBarrel(
  { project }: Crate,
  { source: { file }, ast, reexports }: Survey,
): string | undefined {
  if (isTestFile(project, file)) return 'it belongs to the tests'
  if (isSupportFile(project, file)) return 'it is no part of the program'
  const passing = new Set(reexports.flatMap(({ node, partners }) => [node, ...partners]))
  const hasMostlyCode = passing.size * 2 <= ast.program.body.length
  return hasMostlyCode && moduleNameOf(project.context.disk, file) !== 'index'
    ? 'it is no barrel, but code with a re-export'
    : undefined
}
