import { PACKAGE_NAME } from '../../outline'
import {
  findWorkspace,
  isWithin,
  listDependencies,
  listFolder,
  listSourceFiles,
  openProject,
  optionsFor,
  pathInProject,
  type Project,
} from '../../project'
import { hasTypeScript } from '../types/typings'
import { type Change, Draft, type Step } from './draft'
import { addEditorPlugin, EDITOR_ACTION } from './editor'
import { hasOldVitest, OLD_VITEST } from '../on-demand/routing/old-vitest'
import { addCheckScript, turnOnDemandOn } from './manifest'
import { listBarrels, listPackages, listSiblingConditions, usesMacroAlready } from './packages'
import { findUnexpandingBuild } from './scripts'
import { setUpTools } from './set-up-tools'

export type { Change, Step }
export { EDITOR_ACTION, findUnexpandingBuild }

/** A barrel over this many files costs each test that imports it a wait that one notices. */
const BIG_BARREL = 20

export interface SetUpPlan {
  readonly changes: readonly Change[]
  readonly steps: readonly Step[]
  /** Packages whose own build could not expand a template, each with the tool at fault. */
  readonly unexpanding: ReadonlyMap<Project, string>
  /** Packages whose tests `onDemand` would speed up. */
  readonly slow: readonly Project[]
  /** What the user has to know for `onDemand` to take effect. */
  readonly advice: ReadonlySet<string>
  /** Packages that have declarations, and a type checker or an editor that reads them. */
  readonly typed: readonly Project[]
}

const dependsOn = ({ manifest }: Project, name: string): boolean => listDependencies(manifest).includes(name)

const isTyped = (project: Project): boolean =>
  hasTypeScript(project) ||
  ['tsconfig.json', 'jsconfig.json'].some((name) =>
    listFolder(project.context.disk, project.folder)?.files.has(name),
  )

function hasBigBarrel(project: Project, barrels: readonly string[]): boolean {
  const { disk } = project.context
  const files = listSourceFiles(project)
  return barrels.some(
    (barrel) => files.filter((file) => isWithin(disk, disk.path.dirname(barrel), file)).length > BIG_BARREL,
  )
}

/** A dependency at the top serves every member, except under Yarn's Plug'n'Play. */
function askToInstall(draft: Draft, project: Project, top: Project): void {
  const { disk } = project.context
  const isPlugAndPlay = listFolder(disk, top.folder)?.files.has('.pnp.cjs') && project.folder !== top.folder
  const owner = isPlugAndPlay ? project : top
  if (dependsOn(project, PACKAGE_NAME) || dependsOn(owner, PACKAGE_NAME)) return
  const command = isPlugAndPlay ? `yarn workspace ${project.name} add --dev` : 'npm install --save-dev'
  draft.note({
    file: disk.path.join(owner.folder, 'package.json'),
    action: `install ${PACKAGE_NAME}`,
    manual: { reason: 'the package manager must do that', lines: [`${command} ${PACKAGE_NAME}`] },
  })
}

/** Plans all that these packages, of one workspace at most, need before their tools accept declarations. */
export function planSetUp(projects: readonly Project[], { onDemand = false } = {}): SetUpPlan {
  const [first] = projects
  const unexpanding = new Map<Project, string>()
  const slow: Project[] = []
  const typed: Project[] = []
  const advice = new Set<string>()
  if (!first) return { changes: [], steps: [], unexpanding, slow, advice, typed }
  const { context } = first
  const { path } = context.disk
  const workspace = findWorkspace(context.disk, first.folder)
  const top = workspace ? openProject(context, workspace.folder) : first
  const draft = new Draft(context.disk)
  const isCreateReactApp = (project: Project): boolean => dependsOn(project, 'react-scripts')
  const barrelsOf = new Map(projects.map((project) => [project, listBarrels(project)]))
  const served = projects.filter((project) => {
    if (projects.length > 1 && barrelsOf.get(project)?.length === 0) return false
    const tool = findUnexpandingBuild(project)
    if (tool) unexpanding.set(project, tool)
    return !tool
  })
  const configured = served.filter((project) => !isCreateReactApp(project))

  // The top comes first, since the members' configs may import its own.
  const shared =
    workspace && configured.length > 0 ? setUpTools(draft, top, top, (tool) => tool.isShared === true) : []
  for (const project of served) {
    const file = path.join(project.folder, 'package.json')
    const barrels = barrelsOf.get(project) ?? []
    const tools = configured.includes(project)
      ? [...shared, ...setUpTools(draft, project, top, () => true)]
      : undefined
    if (
      tools?.every(({ isLinter }) => isLinter) &&
      !workspace &&
      !/moddef\.macro\/register/.test(JSON.stringify(project.manifest.scripts ?? ''))
    ) {
      const reason = 'no bundler or Babel config was found, and neither Node nor tsc expands a template'
      draft.note({
        file,
        action: 'choose a compiler',
        manual: { reason, lines: [`node --import ${PACKAGE_NAME}/register app.js`] },
      })
    }
    askToInstall(draft, project, top)
    const hasJest = !tools || tools.some(({ name }) => name === 'Jest')
    const isOn = optionsFor(context, project.folder).options.onDemand
    const hasVite = ['vite', 'vitest'].some((name) => dependsOn(project, name) || dependsOn(top, name))
    const isEnough = isOn === 'always' || (isOn && !hasVite)
    if (onDemand && !isEnough && (hasJest || hasVite || projects.length === 1)) {
      turnOnDemandOn(draft, project, hasVite ? 'always' : true)
      if (hasJest || dependsOn(project, 'jest') || dependsOn(top, 'jest'))
        advice.add('Run Jest once with --clearCache.')
      if (hasOldVitest(context, project.folder)) advice.add(OLD_VITEST)
    } else if ((hasJest || hasVite) && isOn === undefined && hasBigBarrel(project, barrels))
      slow.push(project)
    addEditorPlugin(draft, project, top)
    if (isTyped(project) && usesMacroAlready(project, barrels)) typed.push(project)
  }

  // Whoever compiles the source of these packages would break with them, chosen or not.
  const withBarrels = served.filter((project) => barrelsOf.get(project)?.length)
  const others = listPackages(top).filter((each) => !served.some(({ folder }) => folder === each.folder))
  for (const project of others.filter((each) => !isCreateReactApp(each))) {
    const conditions = listSiblingConditions(project, withBarrels)
    if (conditions.length === 0) continue
    const stepCount = draft.steps.length
    setUpTools(
      draft,
      project,
      top,
      (tool, text) => !tool.isLinter && conditions.some((each) => text.includes(each)),
    )
    if (draft.steps.length > stepCount) askToInstall(draft, project, top)
  }
  const hasMembers = configured.some(({ folder }) => folder !== top.folder)
  if (configured.length > 0) addCheckScript(draft, top, hasMembers, configured.some(isTyped))
  return { changes: [...draft.changes.values()], steps: draft.steps, unexpanding, slow, advice, typed }
}

/** One line for each thing that the project's checks and builds still need from `moddef init`. */
export function listMissingSetUp(project: Project): string[] {
  const { context, folder } = project
  const top = openProject(context, findWorkspace(context.disk, folder)?.folder ?? folder)
  return planSetUp([project])
    .steps.filter(({ action }) => action !== EDITOR_ACTION)
    .map(({ file, action }) => `In ${pathInProject(top, file)}, ${action}.`)
}
