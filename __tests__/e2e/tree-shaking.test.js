const { fixture, installProject } = require('./support/project')

const declare = (body, tag = 'moddef') =>
  `import ${tag === 'moddef' ? tag : `{ ${tag} }`} from 'moddef.macro'\n${tag}\`${body}\`\n`
const printing = (name, call) => `import { ${name} } from './lib'\nconsole.log(${call})`

const COMMON = {
  'main.js': printing('greet', "greet('you')"),
  'lib/text.js': 'export const greet = (name) => `hello ${name}`\nexport const shout = () => "SPARE shout"',
  'lib/extra.js': 'export function whisper() { return "SPARE whisper" }',
}
const TWIN = { 'lib/index.js': "export * from './text'\nimport './extra'" }

/** Libraries that export `greet`, as the twin does, and much else that main.js has no use for. */
const UNUSED = {
  'an inline module': {
    'lib/index.js': declare(
      'flat(pub) mod text, mod extra, pub mod all { pub use super::{ text::*, extra::* } }',
    ),
  },
  'nested inline modules that hold a namespace': {
    'lib/index.js': declare(
      'flat(pub) mod text, mod extra, pub mod a { pub mod b { pub use super::super::{ text, extra } } }',
    ),
  },
  'a prelude': {
    'lib/index.js': `${declare('pub mod pub use text, extra', 'prelude')}export * from './text'`,
  },
  'a set of tiers': { 'lib/index.js': declare('flat(prelude) mod text, orphan mod extra') },
  'a stack of layers': {
    'lib/index.js': declare('layer middle'),
    'lib/middle.js': declare('layer bottom, flat(orphan) mod extra'),
    'lib/bottom.js': declare('flat(prelude) mod text'),
  },
}

const USED = {
  'a path through a tier': {
    ...UNUSED['a stack of layers'],
    'main.js': `${declare('use "./lib"::prelude::*')}console.log(greet('you'))`,
  },
  'a tier as an object': {
    ...UNUSED['a stack of layers'],
    'main.js': printing('prelude', "prelude.greet('you')"),
  },
}

const CASES = { twin: TWIN, ...UNUSED, ...USED }
const folderOf = (name) => `cases/${name.replaceAll(' ', '-')}`
let project

beforeAll(async () => {
  project = await installProject(fixture('bundlers'))
  for (const [name, files] of Object.entries(CASES))
    for (const [file, text] of Object.entries({ ...COMMON, ...files }))
      project.write(`${folderOf(name)}/${file}`, text)
})

describe.each(['rollup', 'webpack'])('%s', (bundler) => {
  beforeAll(() =>
    project.run('node', ['bundle.js', bundler, ...Object.keys(CASES).map(folderOf)], {
      env: { NODE_ENV: 'production' },
    }),
  )

  async function workingBundle(name) {
    const file = `${folderOf(name)}/bundle.js`
    expect((await project.run('node', [file])).output).toBe('hello you\n')
    return project.read(file)
  }

  test.each(Object.keys(UNUSED))('%s that is not used leaves no trace', async (name) => {
    const bundle = await workingBundle(name)
    expect(bundle).not.toContain('SPARE')
    expect(bundle).toBe(await workingBundle('twin'))
  })

  test('a path through a tier keeps only the names that are used', async () => {
    expect(await workingBundle('a path through a tier')).toBe(await workingBundle('twin'))
  })

  test('a tier that is read as an object keeps its own members, and no wider tier', async () => {
    const bundle = await workingBundle('a tier as an object')
    expect(bundle).toContain('SPARE shout')
    expect(bundle).not.toContain('SPARE whisper')
  })
})
