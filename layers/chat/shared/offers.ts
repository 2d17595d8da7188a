/** Whether to offer a control. One that needs only a recent sign-in stays, and its refusal leads through that. */
export function isWorthOffering({ allowed, remedy }: { allowed: boolean, remedy?: string }): boolean {
  return allowed || remedy === 'recent-sign-in'
}
