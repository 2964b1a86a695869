const fs = require('node:fs')
const { SourceMap } = require('node:module')
const path = require('node:path')
const { setTimeout: sleep } = require('node:timers/promises')
const { createProject, declare, writeFiles } = require('../support')
const { BUNDLERS, bundleIn, exportsOf } = require('../support/bundlers')

const PATIENCE_MS = 15_000
const PARTS = {
  'src/main.js': declare('flat(pub) mod parts'),
  'src/parts/index.js': declare('flat(pub) mod *, pub use crate::extra::* for cfg(feature = "extra")'),
  'src/parts/a.js': 'export const a = 1',
  'src/extra.js': 'export const extra = 1',
}
const namesOf = (bundle) => Object.keys(exportsOf(bundle)).sort().join(' ')

function originOf({ code, map }, text) {
  const lines = code.slice(0, code.indexOf(text)).split('\n')
  const entry = new SourceMap(map).findEntry(lines.length - 1, lines.at(-1).length)
  const source = map.sourcesContent[map.sources.indexOf(entry.originalSource)]
  return { file: path.basename(entry.originalSource), line: entry.originalLine + 1, source }
}

/** Calls `steps` with a function that waits until the latest build's export names, or its error, match, and counts builds. */
async function whileWatching(watch, root, steps) {
  let latest = ''
  let builds = 0
  const stop = await watch(root, (error) => {
    latest = error?.message ?? namesOf(bundleIn(root))
    builds += 1
  })
  try {
    await steps(async (pattern) => {
      const deadline = Date.now() + PATIENCE_MS
      while (!pattern.test(latest) && Date.now() < deadline) await sleep(25)
      expect(latest).toMatch(pattern)
      // A watcher takes a moment to take up the files of the build that has just ended.
      await sleep(300)
      return builds
    })
  } finally {
    await stop()
  }
}

describe.each(Object.entries(BUNDLERS))('%s', (_name, { build, watch }) => {
  test("the source map points at the user's lines", async () => {
    const source = declare('\n  mod a,\n\n\n  pub mod b\n', "export const marked = () => ['here', a.x]")
    const root = createProject({
      'src/main.js': source,
      'src/a.js': 'export let x',
      'src/b.js': 'export let y',
    })
    expect(originOf(await build(root), 'here')).toEqual({ file: 'main.js', line: 8, source })
  })

  test('a file that only mentions the macro is untouched', async () => {
    const text = "import moddef from 'moddef.macro'; moddef`mod gone`"
    const root = createProject({ 'src/main.js': `// ${text}\nexport const text = ${JSON.stringify(text)}` })
    expect(exportsOf(await build(root)).text).toBe(text)
  })

  test('watching follows a new file, a deleted one and a switched feature', async () => {
    const root = createProject(PARTS)
    await whileWatching(watch, root, async (expectBuild) => {
      await expectBuild(/^a$/)
      writeFiles(root, { 'src/parts/b.js': 'export const b = 1' })
      await expectBuild(/^a b$/)
      fs.rmSync(path.join(root, 'src/parts/a.js'))
      await expectBuild(/^b$/)
      writeFiles(root, { 'package.json': '{ "babelMacros": { "moddef": { "features": ["extra"] } } }' })
      await expectBuild(/^b extra$/)
    })
  })

  test('watching comes to rest when the output is below a barrel', async () => {
    const root = createProject({
      'src/main.js': "export * from '../index.js'",
      'index.js': declare('flat(pub) mod { a, b for cfg(feature = "b") }'),
      'a.js': 'export const a = 1',
      'b.js': 'export const b = 1',
    })
    await whileWatching(watch, root, async (expectBuild) => {
      await expectBuild(/^a$/)
      writeFiles(root, { '.babel-plugin-macrosrc.json': '{ "moddef": { "features": ["b"] } }' })
      const builds = await expectBuild(/^a b$/)
      await sleep(1500)
      expect(await expectBuild(/^a b$/)).toBeLessThanOrEqual(builds + 2)
    })
  })

  test('watching recovers when a missing module is written', async () => {
    const root = createProject({ 'src/main.js': declare('flat(pub) mod late') })
    await whileWatching(watch, root, async (expectBuild) => {
      await expectBuild(/moddef.macro found an error/)
      writeFiles(root, { 'src/late.js': 'export const late = 1' })
      await expectBuild(/^late$/)
    })
  })
})

test("webpack's cache on disk follows a new file and a variable", async () => {
  const root = createProject(PARTS)
  const cache = { type: 'filesystem', cacheDirectory: path.join(root, 'cache') }
  const build = async () => namesOf(await BUNDLERS.webpack.build(root, undefined, { cache }))
  expect(await build()).toBe('a')
  expect(fs.readdirSync(cache.cacheDirectory)).not.toEqual([])
  writeFiles(root, { 'src/parts/b.js': 'export const b = 1' })
  expect(await build()).toBe('a b')
  const environment = jest.replaceProperty(process, 'env', { ...process.env, MODDEF_FEATURES: 'extra' })
  expect(await build().finally(() => environment.restore())).toBe('a b extra')
})
