const { CHECKOUT, run } = require('./support/commands')

// ESLint loads its config with import(), which needs a process outside Jest.
const LINT = `new (require('eslint').ESLint)().lintText(process.argv[2], { filePath: process.argv[1] })
  .then(([{ messages }]) => console.log(JSON.stringify(messages.map(({ line }) => line))))`

async function linesAtFault(file, lines) {
  return JSON.parse((await run('node', ['-e', LINT, file, lines.join('\n')], { cwd: CHECKOUT })).stdout)
}

test('lint refuses every import against the direction of the layers', async () => {
  const lines = [
    "import '../emit/a'",
    "export type { B } from '../cli/b'",
    "export * from '../index'",
    "export * from '..'",
    "void import('../emit/c')",
    "import '../diagnostics/allowed'",
    "import './allowed'",
  ]
  expect(await linesAtFault('src/syntax/probe.ts', lines)).toEqual([1, 2, 3, 4, 5])
})

test('lint refuses what lies behind the entry of the module map, and a copy of a context', async () => {
  const lines = [
    "import '../../modules/exports'",
    "export type { Target } from '../../modules/model'",
    "import '../../outline/parse-top-level'",
    'export const copy = (context: object): object => ({ ...context })',
    "import '../../modules'",
  ]
  expect(await linesAtFault('src/features/check/probe.ts', lines)).toEqual([1, 2, 3, 4])
})

test('lint refuses a folder that has no place among the layers', async () => {
  expect(await linesAtFault('src/unplaced/probe.ts', ['export {}'])).toEqual([1])
})
