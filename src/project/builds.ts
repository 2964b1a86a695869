import type { Context } from './context'
import { isTestOrStory } from './file-names'
import { memoize } from '../support/memoize'
import { pathInProject, type Project } from './project'

const BUILDS = {
  tests: { envName: 'test' },
  every: { coversEveryBuild: true },
} satisfies Record<string, Partial<Context>>

/** The same project under another build. It is one object each time, so its results are remembered. */
export const underBuild = memoize((context: Context, build: keyof typeof BUILDS): Context =>
  build === 'tests' && context.envName === 'test' ? context : { ...context, ...BUILDS[build] },
)

export function isTestFile(project: Project, file: string): boolean {
  const path = pathInProject(project, file)
  return (
    isTestOrStory(project.context.disk.path.basename(file)) ||
    /(^|\/)(__\w+__\/|setupTests\.)|^(tests?|e2e|cypress)\//.test(path)
  )
}
