const { createProgress } = require('../../src/cli/progress')
const { expectVerdicts } = require('../features/check/verdicts')
const { runCli } = require('../support/cli')
const { createProject, declare, empty } = require('../support/project')

const HIDDEN = { 'src/lib/index.js': declare('flat(pub) mod a'), 'src/lib/a.js': 'export const x = 1' }
const TRESPASS = "import { x } from './lib/a'"

test('a violation shows the import, the declaration and a legal import', async () => {
  const { status, stdout, stderr } = await runCli(createProject({ ...HIDDEN, 'src/b.js': TRESPASS }), [
    'check',
  ])
  expect([status, stdout]).toEqual([1, 'Checked 3 files: 1 error, 0 warnings.\n'])
  expect(stderr).toMatch(/src\/b.js:1:19[^]*src\/lib\/index.js:2:22[^]*import \{ x \} from '.\/lib'/)
})

test('JSON and annotations keep odd text whole', async () => {
  const root = createProject({ ...HIDDEN, 'src/5%, é.js': TRESPASS })
  const json = await runCli(root, ['check', '--format', 'json'])
  expect(JSON.parse(json.stdout).diagnostics).toEqual([
    {
      severity: 'error',
      code: 'private',
      message: expect.any(String),
      file: 'src/5%, é.js',
      line: 1,
      column: 19,
    },
  ])
  const { stdout } = await runCli(root, ['check', '--format', 'github'], {
    env: { GITHUB_WORKSPACE: `${root}/src` },
  })
  expect(stdout).toMatch(/^::error file=5%25%2C é.js,line=1,col=19,title=private::.*%0Anote: .*\n$/)
})

test.each([
  ['feature = "std"', [], ['--no-default-features']],
  ['feature = "full"', ['--features', 'std,full'], []],
  ['feature = "full"', ['--all-features'], ['--features', 'std']],
  ['test', ['--cfg-test'], []],
  ['windows', ['--target', 'x86_64-pc-windows-msvc'], ['--target', 'linux']],
  ['target_os = "macos"', ['--target', 'aarch64-apple-darwin'], ['--target', 'aarch64-apple-ios']],
])('cfg(%s) holds under %j, not %j', async (predicate, on, off) => {
  const features = { default: ['std'], std: [], full: [] }
  const filesWith = (name) => ({
    'package.json': JSON.stringify({ name: 'app', babelMacros: { moddef: { features } } }),
    'src/index.js': declare(`mod ${name} for cfg(${predicate})`),
  })
  await expectVerdicts(filesWith('‸missing'), 'error unresolved-module', on)
  await expectVerdicts(filesWith('missing'), '', off)
})

describe('selection', () => {
  const root = createProject({
    ...HIDDEN,
    ...empty('src/index.js'),
    'package.json': '{ "name": "app", "main": "dist/index.js", "bin": { "tool": "dist/tool.js" } }',
    'src/tool.js': TRESPASS,
  })
  test.each([
    [['--lib'], 0, /Checked 1 file/],
    [['--bin', 'tool'], 1, /src\/tool.js/],
    [['--bin', 'tol'], 2, /did you mean `tool`/],
    [['--manifest-path', 'package.json'], 1, /Checked 4 files/],
    [['--manifest-path', 'src'], 2, /must name a package.json/],
    [['--verbose'], 1, /app: root src\/index.js, 4 files/],
    [['--target', 'amiga'], 2, /Rust triple/],
    [['-p', 'ap'], 2, /did you mean `app`/],
    [['nowhere'], 2, /not a folder/],
  ])('%j', async (args, status, text) => {
    const result = await runCli(root, ['check', ...args])
    expect(result.stderr + result.stdout).toMatch(text)
    expect(result.status).toBe(status)
  })
})

test.each([
  [true, '\r\x1b[KReading 2 of 2 files\r\x1b[K'],
  [false, ''],
])('a long run shows progress only on a terminal: %s', (isTTY, expected) => {
  jest.useFakeTimers()
  let text = ''
  const progress = createProgress({ stderr: { isTTY, write: (more) => (text += more) }, env: {} }, 2)
  progress.step()
  jest.advanceTimersByTime(1000)
  progress.step()
  progress.clear()
  jest.useRealTimers()
  expect(text).toBe(expected)
})
