const { barrel, projectWith } = require('./support/inline-project')

let project

beforeAll(async () => {
  project = projectWith('babel8', {
    'package.json': { private: true, type: 'module' },
    'src/index.ts': barrel(
      'flat mod shapes, mod heavy for lazy, default mod limits, mod units { pub mod metric }',
      `const square: Square = { side: limits.side }
      console.log(areaOf(square), units.metric.unit, 'eager')
      console.log((await heavy()).weight)`,
    ),
    'src/shapes.ts': `
      export interface Square { side: number }
      export const areaOf = ({ side }: Square): number => side * side`,
    'src/heavy.ts': "console.log('loaded')\nexport const weight: number = 100",
    'src/limits.json': { side: 3 },
    'src/units/metric.ts': "export const unit: string = 'm²'",
  })
  await project.onNode24().install({
    '@babel/cli': '8',
    '@babel/core': '8',
    '@babel/preset-typescript': '8',
    'babel-plugin-macros': '3.1.0',
  })
})

const shell = async (line) => (await project.shell(line)).stdout

test.each([
  ['macros', 'by-macro'],
  ['moddef.macro/babel', 'by-plugin'],
])('Babel 8 with %s builds TypeScript that Node 24 runs', async (plugin, out) => {
  project.write('babel.config.json', JSON.stringify({ presets: ['@babel/typescript'], plugins: [plugin] }))
  expect(await shell('node --version && babel --version')).toMatch(/^v24\..*\n8\./)
  await shell(`babel src --extensions .ts --copy-files --out-dir ${out}`)
  expect(await shell(`node ${out}/index.js`)).toBe('9 m² eager\nloaded\n100\n')
})
