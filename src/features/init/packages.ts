import { openCrate } from '../../modules'
import { readOutline, readSource } from '../../outline'
import {
  DEPENDENCY_FIELDS,
  findWorkspace,
  isGenerated,
  isTestFile,
  listDependencies,
  listSourceFiles,
  listWorkspaceFolders,
  openProject,
  type Project,
  readManifest,
} from '../../project'
import { isRecord } from '../../support/text'
import { listPublishedSource } from '../graph/published-source'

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

/** The top of a workspace, which may be a package too, and its members. */
export const listPackages = ({ context, folder }: Project): Project[] =>
  listWorkspaceFolders(context.disk, folder).map((each) => openProject(context, each))

/** The conditions under which a package's tools compile the source of any of these siblings. */
export function listSiblingConditions(project: Project, siblings: readonly Project[]): string[] {
  const { disk } = project.context
  const members = new Map(findWorkspace(disk, project.folder)?.packages)
  for (const { name, folder } of siblings) members.set(name, folder)
  const reached = new Set([project.folder])
  for (const folder of reached) {
    const kinds = DEPENDENCY_FIELDS.filter((kind) => folder === project.folder || kind !== 'devDependencies')
    for (const name of listDependencies(readManifest(disk, folder)?.fields ?? {}, kinds)) {
      const member = members.get(name)
      if (member) reached.add(member)
    }
  }
  return siblings
    .filter(({ folder }) => reached.has(folder))
    .flatMap(({ manifest }) => listSourceConditions(manifest.exports ?? manifest.main))
}
