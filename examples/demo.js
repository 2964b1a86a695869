// Compiles examples/node twice, and shows its declaration, each expansion and what the program prints.
const { execFileSync } = require('node:child_process')
const fs = require('node:fs')
const os = require('node:os')
const path = require('node:path')
const babel = require('@babel/core')

const SOURCE = path.join(__dirname, 'node', 'src')
const BARREL = path.join('app-folders', 'index.js')
const BUILDS = [
  { title: 'for this machine', variables: {} },
  {
    title: `with MODDEF_CFG='target_os="windows"' MODDEF_FEATURES=json`,
    variables: { MODDEF_CFG: 'target_os="windows"', MODDEF_FEATURES: 'json' },
  },
]

// The example has no node_modules of its own yet, so the macro is taken from this checkout.
const macros = [require('babel-plugin-macros'), { resolvePath: () => require.resolve('moddef.macro') }]

function show(heading, text) {
  console.log(`${heading}\n\n${text.trimEnd().replace(/^(?=.)/gm, '    ')}\n`)
}

function compileInto(output) {
  const scripts = fs.readdirSync(SOURCE, { recursive: true }).filter((file) => file.endsWith('.js'))
  for (const file of scripts) {
    const { code } = babel.transformFileSync(path.join(SOURCE, file), {
      configFile: false,
      plugins: [macros],
    })
    fs.mkdirSync(path.dirname(path.join(output, file)), { recursive: true })
    fs.writeFileSync(path.join(output, file), code)
  }
  fs.writeFileSync(path.join(output, 'package.json'), JSON.stringify({ type: 'module' }))
}

const read = (folder) => fs.readFileSync(path.join(folder, BARREL), 'utf8')
const output = fs.mkdtempSync(path.join(os.tmpdir(), 'moddef-demo-'))
try {
  show(`The declaration, in ${path.join('examples', 'node', 'src', BARREL)}:`, read(SOURCE))
  for (const { title, variables } of BUILDS) {
    Object.assign(process.env, variables)
    compileInto(output)
    show(`Its expansion ${title}:`, read(output))
    show(
      'The program prints:',
      execFileSync(process.execPath, ['main.js'], { cwd: output, encoding: 'utf8' }),
    )
  }
} finally {
  fs.rmSync(output, { recursive: true })
}
