import { PACKAGE_NAME } from '../../outline'
import { ancestorsOf, listFolder, type Project, readManifest, relativePath } from '../../project'
import { BABEL, JEST } from './babel-and-jest'
import { BUNDLERS, ESBUILD } from './bundlers'
import { codeOf } from './config-file'
import type { Draft } from './draft'
import { LINTERS } from './linters'
import { addJestPreset } from './manifest'
import { listCommands, listScriptFiles } from './scripts'
import type { Tool } from './tool'
import { exportedBy, valueAt } from './values'

const TOOLS = [...BUNDLERS, ESBUILD, BABEL, JEST, ...LINTERS]

/** Says whether a tool is to be set up, given the text of its config. */
export type Wanted = (tool: Tool, text: string) => boolean

function listNames({ context: { disk } }: Project, folder: string): string[] {
  const namesIn = (path: string): string[] => [...(listFolder(disk, path)?.files.keys() ?? [])].sort()
  return [
    ...namesIn(folder),
    ...namesIn(disk.path.join(folder, '.storybook')).map((name) => `.storybook/${name}`),
  ]
}

function macroFolderFor({ context: { disk }, folder }: Project): string {
  const places = [...ancestorsOf(disk, folder)].map((each) =>
    disk.path.join(each, 'node_modules', PACKAGE_NAME),
  )
  const found = places.find((each) => readManifest(disk, each)) ?? places[0] ?? ''
  return relativePath(disk, folder, found).replace(/^(?!\.)/, './')
}

/** Plans the edits of one package's configs, and gives the tools that it has. */
export function setUpTools(draft: Draft, project: Project, top: Project, isWanted: Wanted): Tool[] {
  const { path } = project.context.disk
  const { folder, manifest } = project
  const fileNames = listNames(project, folder)
  const around = { fileNames, macroFolder: macroFolderFor(project) }
  const programs = listCommands(manifest).map(([program = '']) => program)
  const named = listScriptFiles(project)
  const manifestFile = path.join(folder, 'package.json')

  function listConfigs(tool: Tool): string[] {
    if (tool === ESBUILD)
      return named.filter((file) => /(from |require\()['"]esbuild['"]/.test(draft.read(file) ?? ''))
    const own = fileNames.filter((name) => tool.files.test(name)).map((name) => path.join(folder, name))
    const files = [...new Set([...own, ...named.filter((file) => tool.files.test(path.basename(file)))])]
    // A config that imports a neighbour may inherit from it, so it comes after.
    const importsNeighbour = (file: string): number =>
      Number(/['"]\.\/\w+\.(?!json)/.test(draft.read(file) ?? ''))
    return files.sort((left, right) => importsNeighbour(left) - importsNeighbour(right))
  }

  /** Vitest falls back on Vite's config, and a member on the one at the top. */
  function isServed(tool: Tool): boolean {
    if (tool.name === 'Vitest' && draft.read(path.join(folder, 'vite.config.mjs')) !== undefined) return true
    const names = [...fileNames, ...(tool.isShared ? listNames(top, top.folder) : [])]
    return names.some(
      (name) => tool.files.test(name) || (tool.name === 'Vitest' && /^vite\.config\./.test(name)),
    )
  }

  return TOOLS.filter((tool) => {
    const action = `set up ${tool.name}`
    const edit = (file: string, blank?: string): void =>
      draft.edit(
        file,
        action,
        tool.lines,
        (config) => tool.edit(config, tool === ESBUILD ? config.top : exportedBy(config), around),
        blank,
      )
    const files = listConfigs(tool)
    for (const file of files) {
      const text = draft.read(file) ?? ''
      if (!tool.done.test(text) && isWanted(tool, text)) edit(file)
    }
    const { field } = tool
    const hasField = field !== undefined && field in manifest
    if (hasField && isWanted(tool, JSON.stringify(manifest[field])))
      draft.edit(manifestFile, action, tool.lines, (config) => {
        const part = valueAt(config.top, field)
        if (part && !tool.done.test(codeOf(config, part))) tool.edit(config, part, around)
      })
    if (files.length > 0 || hasField) return true
    if (!programs.some((program) => tool.command?.test(program))) return false
    if (isServed(tool) || !isWanted(tool, '')) return true
    if (tool.blank) edit(path.join(folder, tool.blank.name), tool.blank.text)
    else if (tool === JEST) addJestPreset(draft, project)
    else
      draft.note({
        file: manifestFile,
        action,
        manual: { reason: 'a script runs it, and no config of it was found', lines: tool.lines },
      })
    return true
  })
}
