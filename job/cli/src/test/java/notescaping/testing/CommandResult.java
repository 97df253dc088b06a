package notescaping.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import notescaping.cli.Main;
import notescaping.printable.Printable;
import notescaping.terminal.Terminal;

/** The exit code and output of a command that was run inside this process. */
public record CommandResult(int code, byte[] bytes, String err) {

    public static CommandResult command(String... arguments) {
        return withInput("", arguments);
    }

    public static CommandResult withInput(String input, String... arguments) {
        return on(false, input, arguments);
    }

    public static CommandResult withVariables(Map<String, String> variables, String... arguments) {
        return run(Terminal.Ttys.NONE, variables, "", arguments);
    }

    public static CommandResult on(boolean screen, String input, String... arguments) {
        return run(new Terminal.Ttys(screen, screen, screen), Map.of(), input, arguments);
    }

    private static CommandResult run(
            Terminal.Ttys screens, Map<String, String> variables, String input, String... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int code = Main.run(
                new Terminal(new ByteArrayInputStream(input.getBytes(UTF_8)), out, err, screens), variables, arguments);
        return new CommandResult(code, out.toByteArray(), err.toString(UTF_8));
    }

    /** As when piped into a program that has already ended. */
    public static CommandResult intoClosedPipe(String input, String... arguments) {
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        OutputStream closed = new OutputStream() {
            @Override
            public void write(int b) throws IOException {
                throw new IOException("Broken pipe");
            }
        };
        int code = Main.run(
                new Terminal(new ByteArrayInputStream(input.getBytes(UTF_8)), closed, err, Terminal.Ttys.NONE),
                Map.of(),
                arguments);
        return new CommandResult(code, new byte[0], err.toString(UTF_8));
    }

    public String out() {
        return new String(bytes, UTF_8);
    }

    /** Asserts the exit code, and returns the lines of standard output. */
    public List<String> lines(int expectedCode) {
        assertThat(code)
                .as("exit code, after:%n%s%s", err, Printable.shortened(out(), 2000))
                .isEqualTo(expectedCode);
        return out().lines().toList();
    }
}
