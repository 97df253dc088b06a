package notescaping.terminal;

/** How outcomes are printed. */
public enum OutputFormat {
    TEXT,
    JSON,
    CSV
}
