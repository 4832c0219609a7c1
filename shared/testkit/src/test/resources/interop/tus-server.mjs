// Usage: node tus-server.mjs PORT FOLDER

// Version 2 of the server needs Node 20, and Debian 12 and Ubuntu 24.04 have 18.
const current = parseInt(process.versions.node) >= 20
const { FileStore } = await import(current ? '@tus/file-store' : 'tus-file-store-1')
const { Server } = await import(current ? '@tus/server' : 'tus-server-1')

const [port, directory] = process.argv.slice(2)
new Server({ path: '/files', datastore: new FileStore({ directory }) })
  .listen({ host: '127.0.0.1', port: Number(port) }, () => console.log('listening'))
