const { runCli } = require('../support/cli')
const { IMPORT, createProject, declare } = require('../support/project')

const expand = (text, ...args) =>
  runCli(createProject({ 'src/index.ts': text, 'src/a.ts': 'export const x = 1' }), [
    'expand',
    'src/index.ts',
    ...args,
  ])
const STAR = "export * from './a'"

test.each([
  ['no macro', 'let   a = 1 // é\r\n', 'let   a = 1 // é\r\n'],
  [
    'layout and types',
    `// Head\n${IMPORT}\nmoddef\`flat(pub) mod a\` // why\nlet   b : 1\n`,
    `// Head\n\n${STAR} // why\nlet   b : 1\n`,
  ],
  [
    'BOM, CRLF, quotes',
    '\ufeffimport m from "moddef.macro";\r\nm`flat(pub) mod a`;\r\nx\r\n',
    '\ufeffimport { x } from "./a";\r\nexport * from "./a";\r\nx\r\n',
  ],
  ['a semicolon that matters', `${IMPORT}moddef\`flat(pub) mod a\`;\n[1].map(f)`, `${STAR};\n[1].map(f)`],
  ['a guard', `${IMPORT}moddef\`flat(pub) mod a\`\n;[1].map(f)`, `${STAR}\n;[1].map(f)`],
  [
    'what a removed line kept apart',
    `${IMPORT}export let b = f\nmoddef\`\`;\n[1].map(f)`,
    'export let b = f\n;\n[1].map(f)',
  ],
  ['cfg', "import { cfg } from 'moddef.macro'\nexport const b = cfg`test`\n", 'export const b = false\n'],
])('keeps %s', async (_, text, stdout) =>
  expect(await expand(text)).toEqual({ status: 0, stdout, stderr: '' }),
)

test('follows the flags', async () => {
  const { stdout, stderr } = await expand(declare('flat(pub) mod a for cfg(test)'), '--cfg-test', '--verbose')
  expect([stdout, stderr]).toEqual([`${STAR}\n`, 'app: root src/index.ts, environment test\n'])
})

test.each([
  [declare('mod b'), 1, /no module `b`[^]*src\/index.ts:2:12/],
  ['let a = ;', 1, /src\/index.ts:1:9/],
  [Buffer.from('// é', 'latin1'), 2, /not UTF-8/],
])('prints no code for a faulty file %#', async (text, status, message) =>
  expect(await expand(text)).toEqual({ status, stdout: '', stderr: expect.stringMatching(message) }),
)
