/** What an entry point is for. Only an application's starts a program, and `--fix` must add nothing to that. */
export type Role = 'application' | 'library' | 'tool'

/** A word of a command that may be the path or the glob of an entry point. */
export interface Operand {
  readonly text: string
  /** Absent for a bundler, which may build either an application or a library. */
  readonly role?: Role
}

/** These look at files, or move them, and load none. */
const INSPECTS =
  /^(\w*lint\w*|prettier|biome|dprint|oxfmt|xo|standard|cspell|madge|depcruise|jscpd|rm|rimraf|del|echo|cat|git|grep|touch|wc)$/
const TESTS = /^(--test|test|jest|vitest|_?mocha|ava|tape?|uvu|jasmine|playwright|cypress|karma|tsd|typedoc)$/
const BUILDS_LIBRARY = /^(tsup|tsdown|unbuild|microbundle|bunchee|babel|swc|tsc)$/
const BUILDS = /^(esbuild|rollup|rolldown|webpack|rspack|parcel|ncc|browserify|build)$/
const RUNS = /^(node|nodemon|tsx|ts-node|bun|deno)$/

const LOADING_FLAG = /^-(c|f|-config|-format|-formatter|-plugin|-parser)$/
const EXCLUDING_FLAG = /^-(o|x|-(out|ignore|exclude|external)[\w-]*)$/
const WATCHING_FLAG = /^-(w|-(watch|include)[\w-]*)$/

export const isGlob = (text: string): boolean => /[*{]|[?+@!]\(/.test(text)

/** What a shell command runs or builds. */
export function listOperands(line: string): Operand[] {
  const commands: string[][] = [[]]
  const quotedCommands: string[] = []
  for (const [token] of line.matchAll(/"[^"]*"|'[^']*'|[&|;\n]+|[^\s"'&|;=]+/g)) {
    const word = token.replace(/^["']|["']$/g, '')
    if (/^[&|;\n]/.test(token)) commands.push([])
    else if (/\s/.test(word) && !/^\S*\/.*\.\w+$/.test(word)) quotedCommands.push(word)
    else commands.at(-1)?.push(word)
  }
  return [...commands.flatMap(operandsOf), ...quotedCommands.flatMap(listOperands)]
}

function operandsOf(words: readonly string[]): Operand[] {
  const has = (tool: RegExp): boolean => words.some((word) => tool.test(word.replace(/^.*\.bin\//, '')))
  const [inspects, tests, buildsLibrary, builds, runs] = [INSPECTS, TESTS, BUILDS_LIBRARY, BUILDS, RUNS].map(
    has,
  )
  const role = inspects || tests ? 'tool' : buildsLibrary ? 'library' : builds ? undefined : 'application'
  return words.flatMap((text, index) => {
    const before = words[index - 1] ?? ''
    const isLoaded = inspects
      ? LOADING_FLAG.test(before) && !isGlob(text)
      : isGlob(text)
        ? (tests || buildsLibrary || builds) && !WATCHING_FLAG.test(before)
        : /[./]/.test(text) || (runs && RUNS.test(before))
    return isLoaded && !EXCLUDING_FLAG.test(before) && !text.startsWith('-') ? { text, role } : []
  })
}
