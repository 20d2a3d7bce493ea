name: rig-check
runtime: nodejs
main: program.ts
