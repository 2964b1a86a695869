// A library's published types, and what other programs see of its source, before and after `adopt`.
const fs = require('node:fs')
const path = require('node:path')
const ts = require('typescript')
const { projectWith } = require('./support/inline-project')

const LIBRARY = {
  'src/index.ts': `export * from './cart/index.js'
export * as units from './units.js'
export { format, type Money, round as roundOff } from './money.js'
export { default as Till } from './Till.js'
export const version: string = '1'
`,
  'src/cart/index.ts': "export * from './total.js'\nexport type { Line } from './line.js'\n",
  'src/cart/total.ts':
    "import type { Line } from './line.js'\n/** Adds up. */\nexport const total = (lines: Line[]): number => lines.length",
  'src/cart/line.ts': 'export interface Line { count: number }\nexport interface Hidden {}',
  'src/units.ts': "export const metre: 'm' = 'm'",
  'src/money.ts':
    'export interface Money { cents: number }\nexport function format<T extends Money>(money: T): T { return money }\nexport const round = (a: number): number => a\nexport const internal: 1 = 1',
  'src/Till.ts': 'export default class Till { open(): boolean { return true } }',
}
const COMPILER = {
  strict: true,
  module: 'nodenext',
  target: 'es2022',
  types: [],
  skipLibCheck: true,
  verbatimModuleSyntax: true,
  rootDir: 'src',
  outDir: 'dist',
}
const EMITTING = { declaration: true, emitDeclarationOnly: true }
const config = (host, fields) => `import moddef from 'moddef.macro/${host}'\nexport default { ${fields} }`
const CONSUMER = `
  import { format, type Line, type Money, roundOff, Till, total, units, version } from 'lib'
  const lines: Line[] = [{ count: 1 }]
  const money: Money = format({ cents: roundOff(total(lines)) })
  export const all: [Money, boolean, 'm', string] = [money, new Till().open(), units.metre, version]
  // @ts-expect-error: no line
  total([1])`

let project

beforeAll(async () => {
  project = projectWith('published-types', { 'package.json': { private: true } })
  const latest = ['@microsoft/api-extractor', 'tsdown', 'tsup', 'vite', '@vitejs/plugin-vue', 'vue']
  await project
    .onNode24()
    .install({ typescript: '~5.9', ...Object.fromEntries(latest.map((name) => [name, 'latest'])) })
})

const inFolder = (folder, files) =>
  project.writeAll(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text])),
  )
const shellIn = async (folder, line) => (await project.shell(`cd ${folder} && ${line}`)).output

/** Checks a consumer of the folder `dist`, where neither the macro nor Babel can be found, and describes each export. */
function describePublished(folder, entry) {
  const consumer = projectWith('consumer', {
    'package.json': { type: 'module' },
    'main.ts': CONSUMER,
    'node_modules/lib/package.json': { type: 'module', types: `dist/${entry}` },
  })
  fs.cpSync(project.path(`${folder}/dist`), consumer.path('node_modules/lib/dist'), { recursive: true })
  const options = { strict: true, module: ts.ModuleKind.NodeNext, types: [], lib: ['lib.es5.d.ts'] }
  const program = ts.createProgram([consumer.path('main.ts')], options)
  expect(ts.getPreEmitDiagnostics(program).map(({ messageText }) => messageText)).toEqual([])
  const checker = program.getTypeChecker()
  const module = checker.getSymbolAtLocation(
    program.getSourceFile(consumer.path(`node_modules/lib/dist/${entry}`)),
  )
  const describe = (each) => {
    const symbol = each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each
    const type =
      symbol.flags & ts.SymbolFlags.Value
        ? checker.getTypeOfSymbol(symbol)
        : checker.getDeclaredTypeOfSymbol(symbol)
    const shape = [
      ...type.getProperties().map(({ name }) => name),
      ...type.getCallSignatures().map((call) => checker.signatureToString(call)),
    ]
    return [each.name, { shape, doc: ts.displayPartsToString(symbol.getDocumentationComment(checker)) }]
  }
  return Object.fromEntries(checker.getExportsOfModule(module).map(describe))
}

test.each([
  ['declaration', 'tsc', 'index.d.ts', EMITTING],
  ['build', 'tsc -b --force', 'index.d.ts', { composite: true, emitDeclarationOnly: true }],
  ['isolated', 'tsc', 'index.d.ts', { ...EMITTING, isolatedDeclarations: true }],
  [
    'tsdown',
    'tsdown',
    'index.d.mts',
    {},
    {
      'tsdown.config.js': config(
        'rollup',
        "entry: 'src/*.ts', format: ['esm', 'cjs'], dts: true, plugins: [moddef()]",
      ),
    },
  ],
  [
    'tsdown-oxc',
    'tsdown',
    'index.d.mts',
    { ...EMITTING, isolatedDeclarations: true },
    { 'tsdown.config.js': config('rollup', 'dts: true, plugins: [moddef()]') },
  ],
  [
    'tsup',
    'tsup',
    'index.d.ts',
    {},
    {
      'tsup.config.js': config(
        'esbuild',
        "entry: ['src/index.ts'], format: 'esm', dts: true, esbuildPlugins: [moddef()]",
      ),
    },
  ],
  [
    'api-extractor',
    'tsc --outDir temp && api-extractor run --local',
    'index.d.ts',
    EMITTING,
    {
      'api-extractor.json': {
        mainEntryPointFilePath: 'temp/index.d.ts',
        apiReport: { enabled: false },
        docModel: { enabled: false },
        tsdocMetadata: { enabled: false },
        dtsRollup: { enabled: true, untrimmedFilePath: 'dist/index.d.ts' },
      },
    },
  ],
])('%s: `%s` publishes the same types after `adopt`', async (folder, build, entry, options, more = {}) => {
  inFolder(folder, {
    ...LIBRARY,
    ...more,
    'package.json': { name: 'lib', version: '1.0.0', type: 'module', types: `dist/${entry}` },
    'tsconfig.json': { compilerOptions: { ...COMPILER, ...options }, include: ['src'] },
  })
  await shellIn(folder, build)
  const before = describePublished(folder, entry)
  expect(Object.keys(before)).toHaveLength(8)
  project.remove(`${folder}/dist`, `${folder}/temp`)
  await shellIn(folder, `moddef adopt --write && ${build}`)
  expect(project.read(`${folder}/src/index.ts`)).toContain('moddef`')
  expect(describePublished(folder, entry)).toEqual(before)
  expect(project.readAll(`${folder}/dist`, /\.m?[jt]s$/)).not.toMatch(/moddef\.macro|moddef-env/)
  if (!build.startsWith('tsc')) expect(project.list(`${folder}/dist`).join()).not.toContain('moddef')
})

test.each([
  ['its source', { exports: './src/index.ts' }, { noEmit: true }, {}, 'tsc -p app'],
  [
    'a project reference',
    { exports: './dist/index.js' },
    { composite: true },
    { references: [{ path: '../lib' }] },
    'tsc -b app',
  ],
])('a sibling package sees through a barrel by %s', async (kind, fields, options, references, check) => {
  const top = `workspace-${kind.length}`
  const tsconfig = { compilerOptions: { ...COMPILER, ...options }, include: ['src'] }
  inFolder(top, { 'package.json': { private: true, workspaces: ['lib', 'app'] } })
  inFolder(`${top}/lib`, {
    ...LIBRARY,
    'package.json': { name: 'lib', private: true, type: 'module', ...fields },
    'tsconfig.json': tsconfig,
  })
  inFolder(`${top}/app`, {
    'package.json': { name: 'app', private: true, type: 'module', dependencies: { lib: '*' } },
    'tsconfig.json': {
      ...tsconfig,
      ...references,
      compilerOptions: { ...tsconfig.compilerOptions, rootDir: undefined },
    },
    'src/main.ts': CONSUMER,
  })
  fs.mkdirSync(project.path(`${top}/node_modules`))
  fs.symlinkSync(path.join('..', 'lib'), project.path(`${top}/node_modules/lib`))
  await shellIn(top, 'moddef adopt --write')
  // A barrel may go on to use what it declares.
  project.edit(`${top}/lib/src/cart/index.ts`, /$/, '\nexport const none: number = total([])\n')
  await shellIn(top, 'moddef types')
  expect(await shellIn(top, check)).toBe('')
})

test("Vue's compiler finds the type of `defineProps` behind a barrel", async () => {
  inFolder('vue', {
    ...LIBRARY,
    'package.json': { private: true, type: 'module' },
    'vite.config.js': `import vue from '@vitejs/plugin-vue'\n${config('vite', 'plugins: [moddef(), vue()]')}`,
    'index.html': '<script type="module">import App from "./src/App.vue"; console.log(App)</script>',
    'src/App.vue':
      '<script setup lang="ts">\nimport type { Line } from "./index.js"\ndefineProps<Line>()\n</script><template><p /></template>',
  })
  await shellIn('vue', 'moddef adopt --write && vite build')
  expect(project.read('vue/src/cart/index.ts')).toContain('moddef`')
  expect(project.readAll('vue/dist')).toMatch(/props:\{count:/)
})
