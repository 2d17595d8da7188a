import { describe, expect, it } from 'vitest'
import { scopeStylesheet } from '../../modules/gatehouse/isolate/scope-stylesheet'
import { checkPageOptions } from '../../modules/gatehouse/options'
import { withFullPaths } from '../../modules/gatehouse/page-tree'
import { placePages } from '../../modules/gatehouse/pages'
import { ownPath } from '../../modules/gatehouse/paths'

const ours = (path, file, children) => ({ path, file: ownPath('app/pages', file), children })
const apps = (path, children) => ({ path, file: `/app/pages/${path}.vue`, children })

/** Runs the module's hook on what Nuxt's scan would have merged. */
function place(scanned, options) {
  const hooks = {}
  placePages({ hook: (name, run) => hooks[name] = run }, { ...options, pages: { ...options.pages, exclude: ['error', ...options.pages?.exclude ?? []] } })
  hooks['pages:extend'](scanned)
  return scanned
}
const ownersOf = (pages, path) => withFullPaths(pages).filter(([page, full]) => full === path && page.file && !page.children?.length).map(([page]) => page.meta?.isGatehousePage ? 'ours' : 'app')

describe('pages', () => {
  const merged = () => [ours('/admin', 'admin.vue', [apps('orders'), apps(''), ours('users', 'admin/users/index.vue')]), apps('/account'), apps('/sign-in')]

  it('without options, keeps the app\'s page in our shell', () => {
    expect(place(merged(), {})[0]).toMatchObject({ meta: { layout: false }, children: [{ path: 'orders' }, { path: '' }, { path: 'users' }] })
  })

  it('under isolate, gives the app\'s page no parent and no guard, and lets it replace ours', () => {
    const pages = place(merged(), { isolate: true })
    expect(pages[0]).toEqual({ path: '/admin/orders', file: '/app/pages/orders.vue', children: [] })
    expect(['/admin', '/account', '/sign-in', '/sign-in/:(.*)*', '/admin/users'].map(path => ownersOf(pages, path))).toEqual([['app'], ['app'], ['app'], [], ['ours']])
  })

  it('under a prefix, has both pages of one name, and the app\'s still ask for a sign-in', () => {
    const pages = place(merged(), { pages: { prefix: '/team' } })
    expect(['/account', '/team/account', '/admin/users', '/team/admin/users'].map(path => ownersOf(pages, path))).toEqual([['app'], ['ours'], [], ['ours']])
    expect(pages[0]).toMatchObject({ path: '/admin', meta: { auth: true } })
  })

  it('leaves out a page with those below it, and gives each kind its layout', () => {
    const pages = place([], { isolate: true, pages: { exclude: ['admin/users', 'sign-up'], layout: { shell: 'wide' } } })
    const paths = withFullPaths(pages).map(([, path]) => path)
    expect(paths.filter(path => /admin\/|\/sign-/.test(path))).toEqual(['/admin/audit', '/admin/workspaces', '/sign-in/:(.*)*'])
    expect(pages.filter(({ meta }) => meta.layout).map(({ path }) => path).sort()).toEqual(['/account', '/admin', '/w', '/w/:workspaceId()'])
  })

  it.each([
    [{ pages: { exclude: ['signup'] } }, /"signup", which is none of .*sign-up/],
    [{ pages: { prefix: 'auth/' } }, /pages.prefix is "auth\/"/],
    [{ pages: { prefx: '/auth' } }, /pages.prefx is no option/],
    [{ home: '//elsewhere.test' }, /home is/],
    [{ home: '/app/:workspaceId' }, /home is/],
    [{ pages: { exclude: ['w'] } }, /Set home too/],
  ])('refuses %j', (options, message) => {
    expect(() => checkPageOptions(options)).toThrow(message)
  })
})

describe('our stylesheet', () => {
  const css = `@layer theme{:root,:host{--animate-spin:spin 1s}.dark{--a:1}}@layer base{*,::before{margin:0}body{color:red}}`
    + `@layer utilities{.dark\\:x{&:hover{--tw-ring:1}}@media (width>1px){.bodyish,.light-x{top:0}}}@keyframes spin{to{top:0}}@property --tw-ring{inherits:false}`

  it('alone, reaches nothing outside a scope and takes no global name', () => {
    expect(scopeStylesheet(css, { standsAlone: true }).split(':is(')[0]).toBe(
      `@layer theme{.gatehouse{--animate-spin:gatehouse-spin 1s}.dark .gatehouse{--a:1}}@layer base{.gatehouse *,.gatehouse ::before{margin:0}.gatehouse{color:red}}`
      + `@layer utilities{.gatehouse .dark\\:x{&:hover{--gatehouse-ring:1}}@media (width>1px){.gatehouse .bodyish,.gatehouse .light-x{top:0}}}`
      + `@keyframes gatehouse-spin{to{top:0}}@property --gatehouse-ring{inherits:false}`)
  })

  it('beside the app\'s Nuxt UI, has no theme and no reset', () => {
    expect(scopeStylesheet(css, { standsAlone: false })).toMatch(/^@layer theme\{\}@layer base\{\}@layer utilities\{.gatehouse .*--tw-ring/)
  })
})
