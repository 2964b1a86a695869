// Makes a checkout ready to run: installs dependencies that are missing or out of date, then builds.
const { execSync } = require('node:child_process')
const { statSync } = require('node:fs')
const path = require('node:path')

const root = path.join(__dirname, '..')
const modified = (file) => statSync(path.join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0
const isInstalled = modified('node_modules/.package-lock.json') >= modified('package-lock.json')

// `npm ci` builds too, through the `prepare` script.
execSync(isInstalled ? 'npm run --silent build' : 'npm ci --include=dev', { cwd: root, stdio: 'inherit' })
