const path = require('node:path')
const { ESLint } = require('eslint')
const moddef = require('../../dist/hosts/eslint')
const { runCli } = require('../support/cli')
const { CARET, barrel, compile, createProject, expectReport } = require('../support')

const TABLE = { default: ['charts'], charts: [], pdf: [], full: ['pdf', 'leaf'] }
const manifest = (features) => ({ 'package.json': JSON.stringify({ babelMacros: { moddef: { features } } }) })
const gated = (predicate, features = TABLE) => ({
  ...barrel(`mod a for ${predicate}`),
  ...manifest(features),
})
const PDF = 'cfg(feature = "pdf")'

/** What each tool prints for `index.js`. None may fail. */
const TOOLS = {
  Babel: (files, env) => compile(files, { env }).warnings,
  async check(files, env) {
    const { status, stderr } = await runCli(createProject(files), ['check'], { env })
    expect(status).toBe(0)
    return stderr.split(/^(?=warning:)/m).filter(Boolean)
  },
  async ESLint(files, env) {
    const cwd = createProject(files)
    const variables = jest.replaceProperty(process, 'env', { ...process.env, ...env })
    const eslint = new ESLint({ cwd, overrideConfigFile: true, overrideConfig: [moddef.configs.recommended] })
    const [{ messages, errorCount }] = await eslint
      .lintFiles(path.join(cwd, 'index.js'))
      .finally(variables.restore)
    expect(errorCount).toBe(0)
    return messages.map(({ line, column, message }) => `index.js:${line}:${column} ${message}`)
  },
}

describe.each(Object.entries(TOOLS))('%s', (_, warningsOf) => {
  test.each([
    ['cfg', gated('cfg(‸feature = "pfd")'), {}, ['`pfd`', 'did you mean `pdf`']],
    ['cfg_attr', gated('cfg_attr(‸feature = "PDF", lazy)'), {}, ['did you mean `pdf`']],
    ['a settled `any`', gated('cfg(any(true, ‸feature = "pfd"))'), {}, ['did you mean `pdf`']],
    ['a second `cfg`', gated('cfg(false) cfg(‸feature = "pfd")'), {}, ['did you mean `pdf`']],
    ['a name that is near none', gated('cfg(‸feature = "video")'), {}, ['"video": []']],
    [
      'the tag',
      { 'index.js': 'import { cfg } from \'moddef.macro\'\ncfg`‸feature = "pfd"`', ...manifest(TABLE) },
      {},
      ['did you mean `pdf`'],
    ],
    ['the table', gated(PDF, { ...TABLE, default: [`${CARET}chart`] }), {}, ['did you mean `charts`']],
    [
      'a variable',
      gated(PDF),
      { MODDEF_FEATURES: 'charts,pfd' },
      ['MODDEF_FEATURES:1:8', 'did you mean `pdf`'],
    ],
    ['its other spelling', gated(PDF), { REACT_APP_MODDEF_FEATURES: 'pfd' }, ['did you mean `pdf`']],
  ])('warns of an unknown feature in %s', async (_, files, env, mentions) => {
    const warnings = await warningsOf(files, env)
    expect(warnings).toHaveLength(1)
    expectReport(warnings[0], files, mentions)
  })

  test.each([
    ['one that is only implied', gated('cfg(feature = "leaf")'), {}],
    ['`default`', gated('cfg(feature = "default")', { pdf: [] }), {}],
    ['a list, which names only those that are on', gated('cfg(feature = "pfd")', ['pdf']), {}],
    ["a variable with another package's feature", gated(PDF), { MODDEF_FEATURES: 'video' }],
  ])('says nothing of %s', async (_, files, env) => {
    expect(await warningsOf(files, env)).toEqual([])
  })
})

test('`--features` with an unknown one is refused, with the nearest name', async () => {
  const { status, stderr } = await runCli(createProject(gated(PDF)), ['check', '--features', 'pfd'])
  expect([status, stderr]).toEqual([2, expect.stringContaining('did you mean `pdf`')])
})
