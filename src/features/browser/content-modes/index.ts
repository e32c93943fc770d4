import { changeSessions, defineMode, ignore, type WebBuffer } from "keel/core";
import "./reading-line";
import "./restrict";

defineMode<WebBuffer>({
  name: "no-sound-mode",
  doc: "Mute this buffer.",
  kind: "web-buffer",
  enable: (buffer) =>
    buffer.withFrame(async (frame) => {
      const mute = (muted: boolean): Promise<unknown> => frame.element("setAudioMuted", muted);
      // A popup's frame takes no calls until it has its window.
      const stop = frame.documentAdded.once(() => mute(true).catch(ignore));
      await mute(true).catch(ignore);
      return () => {
        stop();
        return mute(false);
      };
    }),
});

defineMode<WebBuffer>({
  name: "dark-mode",
  doc: "Show pages in dark colours: their own if they have them, and else darkened ones.",
  kind: "web-buffer",
  enable: (buffer) =>
    buffer.withFrame((frame) =>
      changeSessions(frame, (cdp, on) =>
        Promise.all([
          cdp.send("Emulation.setEmulatedMedia", {
            features: [{ name: "prefers-color-scheme", value: on ? "dark" : "" }],
          }),
          cdp.send("Emulation.setAutoDarkModeOverride", on ? { enabled: true } : {}),
        ]),
      ),
    ),
});
