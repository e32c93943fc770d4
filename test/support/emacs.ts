// Presses keys in a real Emacs, for tests that compare Keel with it.

import { join } from "node:path";
import { scratch } from "./keel";

const names = { space: "SPC", return: "RET", backspace: "DEL", tab: "TAB" };

const program = `(dolist (case cases)
  (switch-to-buffer (generate-new-buffer "case"))
  (setq kill-ring nil kill-ring-yank-pointer nil killed-rectangle nil last-command nil this-command nil)
  (insert (nth 0 case))
  (eval setup)
  (setq indent-tabs-mode nil tab-width 4)
  (goto-char (1+ (nth 1 case)))
  (princ (json-encode (condition-case nil
    (progn (execute-kbd-macro (kbd (nth 2 case))) (vector (buffer-string) (1- (point))))
    ((error quit) nil))))
  (terpri)
  (kill-buffer))`;

/** For each case the text with `|` at the point, or nothing if Emacs refused a key. `setup` is Lisp. */
export function inEmacs(cases, setup = "(text-mode)") {
  const rows = cases.map(({ text, point, keys }) => {
    const spelt = keys.replace(/space|return|backspace|tab/g, (name) => names[name]);
    return `(${JSON.stringify(text)} ${point} ${JSON.stringify(spelt)})`;
  });
  const head = `;; -*- coding: utf-8 -*-\n(require 'json) (transient-mark-mode 1) (setq inhibit-message t)`;
  const folder = scratch({ "run.el": `${head} (setq setup '${setup} cases '(${rows.join("\n")}))\n${program}` });
  const { stdout, stderr, success } = Bun.spawnSync(
    ["emacs", "--batch", "-f", "package-initialize", "-l", join(folder, "run.el")],
    {
      env: { PATH: process.env.PATH, HOME: folder, LC_ALL: "C.UTF-8" },
    },
  );
  if (!success) throw new Error(`Emacs failed: ${stderr}`);
  const results = stdout.toString().replaceAll("\x07", "").trim().split("\n");
  return results.map((line) => JSON.parse(line)).map((result) => result && withPoint(...result));
}

export const withPoint = (text, point) => `${text.slice(0, point)}|${text.slice(point)}`;
