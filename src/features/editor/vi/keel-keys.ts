/** Vim's keys that run commands of Keel's. They do so in `:normal` and in mappings too. */
export const keelKeys: Readonly<Record<string, readonly [command: string, ...args: string[]]>> = {
  "z z": ["recenter", "center"],
  "z .": ["recenter", "center"],
  "z t": ["recenter", "top"],
  "z return": ["recenter", "top"],
  "z b": ["recenter", "bottom"],
  "z -": ["recenter", "bottom"],
  "z c": ["fold"],
  "z o": ["unfold"],
  "z a": ["toggle-fold"],
  "z M": ["fold-all"],
  "z R": ["unfold-all"],
  "g t": ["workspace-next"],
  "g T": ["workspace-previous"],
};
