import { listOperands } from '../graph/command-lines'
import { isScript, type Manifest, type Project, readText, listTsconfigsIn } from '../../project'
import { isRecord } from '../../support/text'

// What a package's scripts run.

const RUNNER = /^(npm|pnpm|yarn|bun|run-[sp]|npm-run-all2?|concurrently)$/
const PREFIX = /^(npx|pnpm|yarn|bunx?|exec|dlx|run|cross-env|dotenv|-.*|\w+=.*)$/

export function scriptsOf({ scripts }: Manifest['fields']): Map<string, string> {
  return new Map(Object.entries(isRecord(scripts) ? scripts : {}).map(([name, line]) => [name, String(line)]))
}

/** Each command of these scripts, and of the scripts that they run, as its program and its arguments. */
export function listCommands(fields: Manifest['fields'], names?: readonly string[]): string[][] {
  const scripts = scriptsOf(fields)
  const reached = new Set(names ?? scripts.keys())
  const commands: string[][] = []
  for (const name of reached)
    for (const line of scripts.get(name)?.split(/[&|;"']+/) ?? []) {
      const words = line.match(/\S+/g) ?? []
      const isRun = (script: string): boolean =>
        words.some((word) => {
          const wanted = word.replace(/^p?npm:/, '')
          return wanted === script || (/:\*+$/.test(wanted) && script.startsWith(wanted.replace(/\*+$/, '')))
        })
      const isRunner = RUNNER.test(words[0] ?? '') || /^p?npm:|^\w+:\S+$/.test(words[0] ?? '')
      const called = isRunner ? [...scripts.keys()].filter(isRun) : []
      called.forEach((each) => reached.add(each))
      const start = words.findIndex((word) => !PREFIX.test(word))
      if (start >= 0 && !(called.includes(words[start] ?? '') && words[start] !== name))
        commands.push(words.slice(start))
    }
  return commands
}

/** The files that scripts run or name, such as a build script or a config in another folder. */
export function listScriptFiles({ context: { disk }, folder, manifest }: Project): string[] {
  const operands = [...scriptsOf(manifest).values()].flatMap(listOperands)
  const files = operands.map(({ text }) => disk.path.resolve(folder, text))
  return [...new Set(files)].filter((file) => isScript(file) && readText(disk, file) !== undefined)
}

const EXPANDS =
  /^(vite|webpack|rspack|rollup|rolldown|tsdown|tsup(-node)?|next|astro|nux[ti]|babel|react-scripts|craco|expo|metro)$/
const CANNOT_EXPAND =
  /^(svelte-package|ng-packagr|ng|swc|unbuild|mkdist|bunchee|parcel|esbuild|pkgroll|tshy|zshy|ncc|nest|sucrase)$/

/** Whether a run of `tsc` writes JavaScript. */
function emitsCode(project: Project, words: readonly string[]): boolean {
  if (
    words.some(
      (word, index) => /^--(noEmit|emitDeclarationOnly|clean)$/.test(word) && words[index + 1] !== 'false',
    )
  )
    return false
  const { disk } = project.context
  const named = words.find(
    (word, index) => /^(-p|--project|-b|--build)$/.test(words[index - 1] ?? '') && !word.startsWith('-'),
  )
  const path = disk.path.resolve(project.folder, named ?? '.')
  const file = path.endsWith('.json') ? path : disk.path.join(path, 'tsconfig.json')
  const known = listTsconfigsIn(disk, disk.path.dirname(file))
  const own = known.find((each) => each.file === file)
  // In `tsc -b`, a config that refers to others may only list them.
  const referred = words.some((word) => /^(-b|--build)$/.test(word))
    ? known.filter((each) => own?.references.includes(each.file))
    : []
  const built = referred.length > 0 ? referred : [own]
  return built.some((each) => !each?.options.noEmit && !each?.options.emitDeclarationOnly)
}

/** The tool that compiles the package's code in its `build` script, if it takes no plugin and nothing else there does. */
export function findUnexpandingBuild(project: Project): string | undefined {
  const commands = listCommands(project.manifest, ['build'])
  const { disk } = project.context
  const runsBundler = (word: string): boolean =>
    isScript(word) &&
    /['"](esbuild|rollup|vite|webpack)['"]/.test(
      readText(disk, disk.path.resolve(project.folder, word)) ?? '',
    )
  const expands = ([program = '', ...words]: string[]): boolean =>
    EXPANDS.test(program) || (/^(node|tsx|ts-node)$/.test(program) && words.some(runsBundler))
  // SvelteKit's libraries run `vite build` for their demo, and publish what svelte-package writes.
  if (commands.some(([program]) => program === 'svelte-package')) return 'svelte-package'
  if (commands.some(expands)) return undefined
  return commands.find(
    ([program = '', ...words]) =>
      CANNOT_EXPAND.test(program) || (/^(tsc|tsgo|vue-tsc)$/.test(program) && emitsCode(project, words)),
  )?.[0]
}
