name: audit
description: A topic into a table, for an audit to compare
runtime:
  name: nodejs
  options:
    typescript: false
main: index.js
