import type { ShellMessages } from "../protocol";

declare const keelSend: ((message: string) => void) | undefined;

/** Bun adds the binding when it attaches, which may be after this script has run. It then asks for `ready` again. */
export function sendAny(type: string, data: unknown): void {
  if (typeof keelSend === "function") keelSend(JSON.stringify([type, data]));
}

export const send: <Type extends keyof ShellMessages>(type: Type, data: ShellMessages[Type]) => void = sendAny;
