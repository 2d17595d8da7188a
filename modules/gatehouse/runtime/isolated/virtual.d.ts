// What the module generates under `gatehouse.isolate`.
declare module '#gatehouse/starters' {
  const starters: ((app: import('nuxt/app').NuxtApp) => unknown)[]
  export default starters
}

declare module '#gatehouse/apps-error-page' {
  const page: import('vue').Component
  export default page
}
