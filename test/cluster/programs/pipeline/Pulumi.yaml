name: pipeline
description: Declares the components that its configuration describes, so that a test can edit the program
runtime:
  name: nodejs
  options:
    typescript: false
main: index.js
