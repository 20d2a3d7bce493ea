name: platforms
description: Several platforms, which a test describes as data
runtime:
  name: nodejs
  options:
    typescript: false
main: index.js
