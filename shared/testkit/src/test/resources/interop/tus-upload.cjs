// Usage: node tus-upload.cjs ENDPOINT TOKEN FILE OPTIONS_AS_JSON
// With the option dieAfter, the process is killed in mid-request once so many bytes have gone. The next run resumes.
const fs = require('node:fs')
const { PassThrough } = require('node:stream')
const tus = require('tus-js-client')

const [endpoint, token, file, json] = process.argv.slice(2)
const { dieAfter = Infinity, ...options } = JSON.parse(json)

// A deferred length is for a pipe. Given a file, this client overstates the length of its last request.
const source = fs.createReadStream(file)
const upload = new tus.Upload(options.uploadLengthDeferred ? source.pipe(new PassThrough()) : source, {
  endpoint,
  headers: { Authorization: `Bearer ${token}` },
  urlStorage: new tus.FileUrlStorage(`${file}.urls`),
  ...options,
  onProgress(sent) {
    if (sent >= dieAfter) process.kill(process.pid, 'SIGKILL')
  },
  onAfterResponse(request, response) {
    if (request.getMethod() === 'HEAD') console.log(`resumed at ${response.getHeader('Upload-Offset')}`)
  },
  onSuccess: () => console.log('done'),
  onError(error) {
    console.log(error.message)
    process.exit(1)
  },
})

upload.findPreviousUploads().then(([previous]) => {
  if (previous) upload.resumeFromPreviousUpload(previous)
  upload.start()
})
