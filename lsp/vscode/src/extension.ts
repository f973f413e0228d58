import { commands, type ExtensionContext, type OutputChannel, SnippetString, type TextDocument, window, workspace } from "vscode";
import { LanguageClient, type Middleware } from "vscode-languageclient/node";

import { findBinary } from "./binary";
import { LANGUAGE, offerForMFile } from "./mFiles";

/** Wolfram's own extension, if it is installed, calls the same files "wolfram". */
const LANGUAGES = [LANGUAGE, "wolfram"];

let client: LanguageClient | undefined;
let log: OutputChannel | undefined;
/** The latest start, which the next waits for. There is none until a document needs the server. */
let starting: Promise<void> | undefined;

const middleware: Middleware = {
  /** Signature help opens on a typed `[`, and a completion's `[` is not typed. */
  async provideCompletionItem(document, position, context, token, next) {
    const offered = await next(document, position, context, token);
    for (const item of Array.isArray(offered) ? offered : (offered?.items ?? [])) {
      if (item.insertText instanceof SnippetString) {
        item.command = { title: "Show the arguments", command: "editor.action.triggerParameterHints" };
      }
    }
    return offered;
  },
};

async function reportMissing(setting: string): Promise<void> {
  const problem = setting
    ? `The setting kasteleyn.path is "${setting}", which is not a program.`
    : "The kasteleyn program was not found on PATH.";
  const mend = 'Install it with "cargo install --locked --path ." in its source folder, or set kasteleyn.path.';
  const answer = await window.showErrorMessage(`${problem} ${mend}`, "Open Settings", "Try Again");
  if (answer === "Open Settings") {
    await commands.executeCommand("workbench.action.openSettings", "kasteleyn.path");
  } else if (answer === "Try Again") {
    restart();
  }
}

async function start(): Promise<void> {
  await deactivate();
  const setting = workspace.getConfiguration("kasteleyn").get<string>("path", "");
  const folder = workspace.isTrusted ? workspace.workspaceFolders?.[0]?.uri.fsPath : undefined;
  const command = findBinary(setting, folder);
  if (command === undefined) {
    void reportMissing(setting);
    return;
  }
  log ??= window.createOutputChannel("Kasteleyn");
  // A selector without a scheme covers files, untitled buffers and notebook cells.
  const documentSelector = LANGUAGES.map((language) => ({ language }));
  const options = { documentSelector, middleware, outputChannel: log };
  client = new LanguageClient("kasteleyn", "Kasteleyn", { command, args: ["lsp"] }, options);
  await client.start();
}

function restart(): void {
  starting = (starting ?? Promise.resolve()).then(start).catch((error: unknown) => {
    log?.appendLine(`The language server did not start: ${String(error)}`);
  });
}

function opened(document: TextDocument): void {
  void offerForMFile(document);
  if (starting === undefined && LANGUAGES.includes(document.languageId)) {
    restart();
  }
}

export function activate(context: ExtensionContext): void {
  context.subscriptions.push(
    commands.registerCommand("kasteleyn.restart", restart),
    workspace.onDidOpenTextDocument(opened),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("kasteleyn.path") && starting !== undefined) {
        restart();
      }
      if (change.affectsConfiguration("kasteleyn.mFiles")) {
        workspace.textDocuments.forEach(opened);
      }
    }),
  );
  workspace.textDocuments.forEach(opened);
}

export async function deactivate(): Promise<void> {
  const running = client;
  client = undefined;
  if (running?.isRunning()) {
    await running.stop();
  }
}
