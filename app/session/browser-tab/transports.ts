// Makes the ways to send a request, besides `fetch`, name the tab's workspace. One that is missed here is judged by the marks.
import type { NuxtApp } from 'nuxt/app'
import type { Router } from 'vue-router'
import { WORKSPACE_HEADER } from '../../../shared/session'
import { withWorkspace, WORKSPACE_PARAMETER } from '../../../shared/tab'
import type { Marks } from './marks'

export interface Transports {
  shouldName: (url: string, method: string | undefined) => boolean
  /** A connection stays in the workspace that it was opened in. Gives whether there was one to close. */
  closeConnectionsOutside: (workspaceId: string | undefined) => boolean
}

type Connection = WebSocket | EventSource

/** As 409: the socket is for a workspace that the tab has left. */
const WORKSPACE_CHANGED = 4409

export function nameTransports(app: NuxtApp, workspaceId: () => string | undefined, marks: Marks): Transports {
  const { baseURL, buildAssetsDir } = app.$config.app
  const appUrl = new URL(baseURL, location.origin).href.replace(/\/?$/, '/')
  const connections = new Map<Connection, string>()

  /** The path below the app's own URL. Another site is never told a workspace's id. */
  function ownPathOf(url: string | URL): string | undefined {
    const href = URL.canParse(url, document.baseURI) ? new URL(url, document.baseURI).href.replace(/^ws/, 'http') : ''
    const path = href.startsWith(appUrl) ? href.slice(appUrl.length - 1) : undefined
    return path?.startsWith(buildAssetsDir) || path?.includes('/_payload.json') ? undefined : path
  }

  function shouldName(url: string | URL, method = 'GET'): boolean {
    const path = ownPathOf(url)
    // A header would follow a download's redirect to another site, which may refuse it. So a read gets one only where it must.
    return path !== undefined && (path.startsWith('/api/') || method.toUpperCase() !== 'GET' || !marks.areClear())
  }

  function named(url: string | URL): string | URL {
    const id = workspaceId()
    return id === undefined || ownPathOf(url) === undefined ? url : withWorkspace(String(url), id)
  }

  function nameConnections<Kind extends new (url: string | URL, options?: never) => Connection>(native: Kind): Kind {
    return new Proxy(native, {
      construct(target, [url, ...rest], newTarget) {
        const address = named(url)
        const connection = Reflect.construct(target, [address, ...rest], newTarget) as Connection
        forgetClosedConnections()
        if (String(address) !== String(url) && !ownPathOf(url)!.startsWith('/api/workspaces/')) connections.set(connection, workspaceId()!)
        return connection
      },
    })
  }

  function forgetClosedConnections(): void {
    // It is CLOSED for a stream, and CLOSING for a socket.
    for (const connection of connections.keys()) if (connection.readyState >= EventSource.CLOSED) connections.delete(connection)
  }

  function closeConnectionsOutside(currentId: string | undefined): boolean {
    forgetClosedConnections()
    const left = [...connections].filter(([, id]) => id !== currentId).map(([connection]) => connection)
    for (const connection of left) {
      connection.close(WORKSPACE_CHANGED)
      // A stream has no close event. Not at once, since a listener that opens it again must find the tab in its new workspace.
      if (connection instanceof EventSource) queueMicrotask(() => connection.dispatchEvent(new Event('error')))
    }
    return left.length > 0
  }

  /** A link may be signed or copied, so it is changed only where the server would otherwise refuse it. */
  function idForNavigation(url: string, method: string): string | undefined {
    const path = ownPathOf(url)
    if (path === undefined) return undefined
    const isPage = method === 'get' && !path.startsWith('/api/') && (app.$router as Router).resolve(path).matched.length > 0
    if (isPage) marks.handOver()
    return isPage || marks.areClear() ? undefined : workspaceId()
  }

  const sendBeacon = navigator.sendBeacon.bind(navigator)
  navigator.sendBeacon = (url, data) => sendBeacon(named(url), data)
  window.WebSocket = nameConnections(WebSocket)
  window.EventSource = nameConnections(EventSource)
  nameXhr((url, method) => shouldName(url, method) ? workspaceId() : undefined)
  nameLinks(url => idForNavigation(url, 'get'))
  nameForms(idForNavigation)
  return { shouldName, closeConnectionsOutside }
}

function nameXhr(idFor: (url: string | URL, method: string) => string | undefined): void {
  const { prototype } = XMLHttpRequest
  const { open, setRequestHeader, send } = prototype
  const unnamed = new WeakMap<XMLHttpRequest, [url: string | URL, method: string]>()

  prototype.open = function (method: string, url: string | URL, ...rest: unknown[]) {
    Reflect.apply(open, this, [method, url, ...rest])
    unnamed.set(this, [url, method])
  }
  prototype.setRequestHeader = function (name, value) {
    setRequestHeader.call(this, name, value)
    if (name.toLowerCase() === WORKSPACE_HEADER) unnamed.delete(this)
  }
  prototype.send = function (body) {
    const request = unnamed.get(this)
    const id = request && !String(request[0]).includes(WORKSPACE_PARAMETER) ? idFor(...request) : undefined
    if (id !== undefined) this.setRequestHeader(WORKSPACE_HEADER, encodeURIComponent(id))
    Reflect.apply(send, this, [body])
  }
}

function nameLinks(idFor: (url: string) => string | undefined): void {
  for (const type of ['click', 'auxclick']) {
    // On the window, and so after the page's own listeners: a link that the router takes sends no request.
    addEventListener(type, (event) => {
      const link = event.composedPath().find(target => target instanceof HTMLAnchorElement)
      const id = link?.href && !event.defaultPrevented ? idFor(link.href) : undefined
      if (link && id !== undefined) setForNow(link, 'href', withWorkspace(link.href, id))
    })
  }
}

function nameForms(idFor: (url: string, method: string) => string | undefined): void {
  function nameForm(form: HTMLFormElement, submitter?: HTMLElement | null): void {
    // Attributes, since a field called `action` or `method` hides the property.
    const read = (name: string): string | null => submitter?.getAttribute(`form${name}`) ?? form.getAttribute(name)
    const action = read('action') || location.href
    const method = read('method')?.toLowerCase() ?? 'get'
    const id = method === 'dialog' ? undefined : idFor(action, method)
    if (id === undefined || form.querySelector(`[name="${WORKSPACE_PARAMETER}"]`)) return

    if (method === 'post') {
      const [owner, attribute] = submitter?.hasAttribute('formaction') ? [submitter, 'formaction'] : [form, 'action']
      return setForNow(owner, attribute, withWorkspace(action, id))
    }
    // A GET replaces the action's query with the fields.
    const field = form.appendChild(Object.assign(document.createElement('input'), { type: 'hidden', name: WORKSPACE_PARAMETER, value: id }))
    setTimeout(() => field.remove())
  }

  addEventListener('submit', (event) => {
    if (!event.defaultPrevented) nameForm(event.target as HTMLFormElement, (event as SubmitEvent).submitter)
  })
  const { submit } = HTMLFormElement.prototype
  HTMLFormElement.prototype.submit = function () {
    nameForm(this)
    submit.call(this)
  }
}

/** Only until the browser has read it: the element may outlive this workspace. */
function setForNow(element: Element, attribute: string, value: string): void {
  const before = element.getAttribute(attribute)
  if (before === value) return
  element.setAttribute(attribute, value)
  setTimeout(() => before === null ? element.removeAttribute(attribute) : element.setAttribute(attribute, before))
}
