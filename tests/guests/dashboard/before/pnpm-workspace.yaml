allowBuilds:
  esbuild: false
  vue-demi: false
strictDepBuilds: false
