name: database
description: A HudiDatabase with the defaults
runtime:
  name: nodejs
  options:
    typescript: false
main: index.js
