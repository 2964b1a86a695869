// Usage: HOST=… PORT=… node static-server.js FOLDER
const fs = require('node:fs/promises')
const http = require('node:http')
const path = require('node:path')

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' }
const folder = process.argv[2]

async function respond(request, response) {
  const { pathname } = new URL(request.url, 'http://localhost')
  const file = path.join(folder, pathname.replace(/\/$/, '/index.html'))
  try {
    const body = await fs.readFile(file)
    response
      .writeHead(200, { 'content-type': TYPES[path.extname(file)] ?? 'application/octet-stream' })
      .end(body)
  } catch {
    response.writeHead(404).end()
  }
}

http.createServer(respond).listen(process.env.PORT, process.env.HOST, () => console.log(`Serving ${folder}`))

// Ends with the test run, even one that is interrupted.
process.stdin.on('end', () => process.exit()).resume()
