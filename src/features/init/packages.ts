import { openCrate } from '../../modules'
import { readOutline, readSource } from '../../outline'
import {
  DEPENDENCY_FIELDS,
  findWorkspace,
  isGenerated,
  isTestFile,
  listDependencies,
  listSourceFiles,
  openProject,
  type Project,
  readManifest,
} from '../../project'
import { isRecord } from '../../support/text'
import { listPublishedSource } from '../graph/published-source'
import { findUnexpandingBuild } from './scripts'

// Which packages of a workspace meet a barrel.

const STANDARD_CONDITION = /^(\..*|\d+|import|require|default|node|browser|module|development|production)$/

/** The files that use the macro, or that re-export from a file of the package and so may come to. */
export function listBarrels(project: Project): string[] {
  const { context } = project
  return listSourceFiles(project).filter((file) => {
    const { text } = readSource(context.disk, file).source
    if (isGenerated(file)) return false
    if (/['"]moddef\.macro['"]/.test(text) && readOutline(context, file).macro.program) return true
    return (
      !isTestFile(project, file) &&
      /^export\s+(type\s+)?(\*[^'"]*|\{[^}]*\}\s*)from\s*['"]([.#]|[@~]\/)/m.test(text) &&
      !listPublishedSource(context, openCrate(context, project.folder)).has(file)
    )
  })
}

export const usesMacroAlready = ({ context }: Project, barrels: readonly string[]): boolean =>
  barrels.some((file) => readOutline(context, file).macro.program)

/** The conditions under which a package gives its source to its importers. `''` stands for always. */
function listSourceConditions(target: unknown, condition = ''): string[] {
  if (typeof target === 'string') return /^(\.\/)?src\/|(?<!\.d)\.[cm]?tsx?$/.test(target) ? [condition] : []
  return Object.entries(isRecord(target) || Array.isArray(target) ? target : {}).flatMap(([key, inner]) =>
    key === 'types' ? [] : listSourceConditions(inner, STANDARD_CONDITION.test(key) ? condition : key),
  )
}

/** The conditions under which a package's tools compile a sibling's barrels. `meets` remembers who has any. */
export function listSiblingConditions(project: Project, meets: Map<string, boolean>): string[] {
  const { context } = project
  const members = findWorkspace(context.disk, project.folder)?.packages
  const reached = new Set([project.folder])
  const conditions: string[] = []
  for (const folder of reached) {
    const fields = readManifest(context.disk, folder)?.fields ?? {}
    const kinds = DEPENDENCY_FIELDS.filter((kind) => folder === project.folder || kind !== 'devDependencies')
    for (const name of listDependencies(fields, kinds)) {
      const member = members?.get(name)
      if (member) reached.add(member)
    }
    const own = folder === project.folder ? [] : listSourceConditions(fields.exports ?? fields.main)
    if (own.length > 0 && !meets.has(folder)) {
      const sibling = openProject(context, folder)
      meets.set(folder, !findUnexpandingBuild(sibling) && listBarrels(sibling).length > 0)
    }
    if (meets.get(folder)) conditions.push(...own)
  }
  return conditions
}
