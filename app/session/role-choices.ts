export interface RoleItem {
  value: string
  label: string
  disabled: boolean
}

export function toRoleItem(role: string, name: string, canBeChosen: boolean): RoleItem {
  return { value: role, label: name.replace(/^./u, initial => initial.toUpperCase()), disabled: !canBeChosen }
}
