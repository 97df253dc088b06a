package notescaping.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import notescaping.client.ProgressListener;
import notescaping.printable.Printable;
import notescaping.setup.SetupException;

/**
 * The process's standard streams. Data goes to standard output, and messages and progress go to standard error. Users'
 * text is escaped with {@link Printable}.
 */
public final class Terminal {
    private static final long PROGRESS_NANOS = 100_000_000;

    private final InputStream in;
    private final OutputStream out;
    private final PrintStream err;
    private final Ttys ttys;
    private boolean ofProcess;
    private boolean continuesIfClosed;
    private boolean outputClosed;
    private boolean showsProgress;
    private long lastProgress = System.nanoTime();

    /** The reader of standard output has closed it, as "| head" does. */
    public static final class OutputClosed extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    /** Which of the standard streams are terminals. */
    public record Ttys(boolean in, boolean out, boolean err) {
        public static final Ttys NONE = new Ttys(false, false, false);
    }

    public Terminal(InputStream in, OutputStream out, OutputStream err, Ttys ttys) {
        this.in = in;
        this.out = new BufferedOutputStream(out, 1 << 16);
        this.err = new PrintStream(err, true, UTF_8);
        this.ttys = ttys;
    }

    /** Java 17 can't tell which streams are terminals, so the launcher passes that in system properties. */
    public static Terminal ofProcess() {
        Terminal terminal = new Terminal(
                System.in,
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                new Ttys(
                        Boolean.getBoolean("escape.screen.in"),
                        Boolean.getBoolean("escape.screen.out"),
                        Boolean.getBoolean("escape.screen.err")));
        terminal.ofProcess = true;
        return terminal;
    }

    /** This program as the user typed it, for suggesting a command. */
    public static String command() {
        return System.getProperty("escape.command", "escape");
    }

    public ProgressListener listener() {
        return new ProgressListener(this::progress, this::notice);
    }

    /**
     * Keeps the command running if its output is closed. For commands that change something, or whose exit code
     * matters.
     */
    public void continueIfOutputClosed() {
        continuesIfClosed = true;
    }

    /** Returns standard input. If that is a terminal, it first tells the user to type the cases. */
    InputStream in() {
        if (ttys.in()) {
            notice("Reading cases from the terminal; end them with Ctrl-D. To read a file instead, name it.");
        }
        return in;
    }

    public void line(String text) {
        write(Printable.of(text).concat("\n"));
    }

    /** Prints one line of tab-separated fields. Tabs inside a field are escaped. */
    public void row(Object... fields) {
        StringBuilder row = new StringBuilder();
        for (Object field : fields) {
            row.append(Printable.of(field.toString())).append('\t');
        }
        row.setCharAt(row.length() - 1, '\n');
        write(row.toString());
    }

    /** Prints the program's own text, without escaping. It may span lines. */
    public void write(String text) {
        send(text.getBytes(UTF_8));
    }

    /** Prints a user's bytes: unchanged to a file or a pipe, but escaped on a terminal. */
    public void raw(byte[] bytes) {
        if (ttys.out()) {
            new String(bytes, UTF_8).lines().forEach(this::line);
        } else {
            send(bytes);
        }
    }

    public void flush() {
        endProgress();
        try {
            if (!outputClosed) {
                out.flush();
            }
        } catch (IOException e) {
            writeFailed(e);
        }
    }

    /** For a command that may have nothing to write for a long time, and so would not notice. */
    public void stopIfOutputClosed() {
        if (ofProcess && OutputPipe.isClosed()) {
            throw new OutputClosed();
        }
    }

    public void notice(String message) {
        endProgress();
        err.println(Printable.of(message));
    }

    public void error(String message) {
        notice("escape: " + message);
    }

    /** Shows a status line until the next output, if standard error is a terminal. */
    public void status(String what) {
        if (ttys.err()) {
            flush();
            err.print(Printable.of(what) + "...");
            err.flush();
            showsProgress = true;
            lastProgress = System.nanoTime();
        }
    }

    /** As {@link #status}, but cheap enough to call for every case. */
    public void progress(String what, long count) {
        if (ttys.err() && System.nanoTime() - lastProgress > PROGRESS_NANOS) {
            status(what + ": " + count);
        }
    }

    public void endProgress() {
        if (showsProgress) {
            err.print("\r\033[K");
            err.flush();
            showsProgress = false;
        }
    }

    private void send(byte[] bytes) {
        if (ttys.out()) {
            endProgress();
        }
        try {
            if (!outputClosed) {
                out.write(bytes);
            }
        } catch (IOException e) {
            writeFailed(e);
        }
    }

    private void writeFailed(IOException e) {
        endProgress();
        if (!String.valueOf(e.getMessage()).contains("Broken pipe")) {
            throw new SetupException("can't write the output: " + e.getMessage());
        }
        outputClosed = true;
        if (!continuesIfClosed) {
            throw new OutputClosed();
        }
    }
}
