// tsc writes every file, with its types. The entries whose start is on a user's clock then become one file each.
const { execFileSync } = require('node:child_process')
const { rmSync } = require('node:fs')
const path = require('node:path')
const { buildSync } = require('esbuild')

const root = path.dirname(__dirname)

// A file that has moved must not be packed from its old place.
rmSync(path.join(root, 'dist'), { recursive: true, force: true })
execFileSync(process.execPath, [require.resolve('typescript/bin/tsc')], { cwd: root, stdio: 'inherit' })
buildSync({
  absWorkingDir: root,
  entryPoints: ['src/hosts/babel/macro.ts', 'src/cli/main.ts'],
  outdir: 'dist',
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
})
