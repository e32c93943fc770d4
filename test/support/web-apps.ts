// Editors and a grid that others wrote, each on a page with a `state()` that says what keys have done to it.

import { join } from "node:path";
import { serveSite } from "./site";

const packages = join(import.meta.dir, "../../node_modules");
const box = `<body style="margin: 0"><div id="box" style="width: 700px; height: 400px"></div>`;

export const webApps = serveSite({
  "*": (request) => new Response(Bun.file(join(packages, new URL(request.url).pathname))),
  "/quill": `<link rel="stylesheet" href="/quill/dist/quill.snow.css">${box}<script src="/quill/dist/quill.js"></script>
    <script>
      const quill = new Quill(box, { theme: "snow", history: { delay: 0 } });
      state = () => [quill.root.innerHTML, quill.getSelection()];
    </script>`,
  "/xterm": `<link rel="stylesheet" href="/@xterm/xterm/css/xterm.css">${box}<script src="/@xterm/xterm/lib/xterm.js"></script>
    <script>
      const terminal = new Terminal();
      let sent = "";
      terminal.open(box);
      terminal.onData((data) => { sent += data });
      state = () => sent;
    </script>`,
  "/monaco": `${box}<script src="/monaco-editor/min/vs/loader.js"></script>
    <script>
      require.config({ paths: { vs: "/monaco-editor/min/vs" } });
      require(["vs/editor/editor.main"], () => {
        const editor = monaco.editor.create(box, { value: "foo bar\\nfoo baz\\nend", quickSuggestions: false });
        state = () => [editor.getValue(), editor.getSelections().map(String), document.activeElement.ariaLabel];
      });
    </script>`,
  "/grid": `${box}<script src="/ag-grid-community/dist/ag-grid-community.min.js"></script>
    <script>
      const rowData = Array.from({ length: 100 }, (_, row) => ({ a: "a" + row, b: "b" + row, c: "c" + row }));
      const columnDefs = ["a", "b", "c"].map((field) => ({ field, editable: true }));
      const visited = [];
      const onCellFocused = ({ rowIndex, column }) => {
        if (visited.at(-1) !== column.colId + rowIndex) visited.push(column.colId + rowIndex);
      };
      agGrid.createGrid(box, { rowData, columnDefs, onCellFocused });
      state = () => [visited, rowData[0], rowData[99]];
    </script>`,
});
