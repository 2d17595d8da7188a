export function showToStrangers(): void {
  // #region meta
  definePageMeta({ clerk: true })
  // #endregion
}
