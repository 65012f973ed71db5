import { DiagnosticSeverity, type Connection, type Diagnostic } from 'vscode-languageserver';
import { locationOf, rangeOf } from './positions.js';
import type { Analysis, Workspace } from './workspace.js';

/** Long enough for a burst of edits, such as a rename's, to be checked once. */
const SETTLE_MS = 30;

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
};

function diagnosticsIn(uri: string, { diagnostics }: Analysis): Diagnostic[] {
  return diagnostics
    .filter(({ span }) => span.source.filename === uri)
    .map(({ severity, message, span, related }) => ({
      source: 'eipc',
      severity: SEVERITIES[severity],
      message,
      range: rangeOf(span),
      relatedInformation: related && [
        { message: related.message, location: locationOf(related.span) },
      ],
    }));
}

/** Covers unopened files too, since an edit in one file can break another. */
function diagnosticsByFile(workspace: Workspace): Map<string, Diagnostic[]> {
  const byFile = new Map<string, Diagnostic[]>();
  for (const analysis of workspace.analyseOpenDocuments()) {
    for (const { source } of analysis.module.files) {
      if (source === analysis.source || !byFile.has(source.filename))
        byFile.set(source.filename, diagnosticsIn(source.filename, analysis));
    }
  }
  return byFile;
}

/** Gives the function to call after any change. */
export function createPublisher(connection: Connection, workspace: Workspace): () => void {
  let published: string[] = [];
  let timer: NodeJS.Timeout | undefined;

  function publish(): void {
    const byFile = diagnosticsByFile(workspace);
    // Cleared first: a file that was just opened may come back under another spelling of its URI.
    for (const uri of published.filter((each) => !byFile.has(each)))
      void connection.sendDiagnostics({ uri, diagnostics: [] });
    for (const [uri, diagnostics] of byFile) void connection.sendDiagnostics({ uri, diagnostics });
    published = [...byFile.keys()];
  }

  return () => {
    clearTimeout(timer);
    timer = setTimeout(publish, SETTLE_MS);
  };
}
