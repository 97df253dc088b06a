package notescaping.it.rig;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import notescaping.it.embedded.Topics;
import notescaping.testing.Project;

/** A process that a test started. Its output goes to files, and closing kills it. */
public final class ChildProcess implements AutoCloseable {
    private final Process process;
    private final Path out;
    private final Path err;

    public ChildProcess(Path folder, Map<String, String> environment, List<String> command) throws IOException {
        Path logs = Project.scratch("child");
        out = logs.resolve("out");
        err = logs.resolve("err");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().putAll(environment);
        process = builder.start();
        process.getOutputStream().close();
    }

    /** The built command, with its temporary files in this folder. */
    public static ChildProcess escape(Path temporary, String... arguments) throws IOException {
        return escape(Map.of("JAVA_OPTS", "-Xmx512m -XX:TieredStopAtLevel=1 -Djava.io.tmpdir=" + temporary), arguments);
    }

    public static ChildProcess escape(Map<String, String> environment, String... arguments) throws IOException {
        return new ChildProcess(
                Project.ROOT,
                environment,
                Stream.concat(Stream.of("sh", Project.HOME.resolve("bin/escape").toString()), Stream.of(arguments))
                        .toList());
    }

    public String out() throws IOException {
        return new String(Files.readAllBytes(out), UTF_8);
    }

    public String err() throws IOException {
        return new String(Files.readAllBytes(err), UTF_8);
    }

    /** A long run's log is too large to hold. */
    String firstErr() throws IOException {
        try (InputStream in = Files.newInputStream(err)) {
            return new String(in.readNBytes(1 << 18), UTF_8);
        }
    }

    long sumInErr(Pattern number) throws IOException {
        try (Stream<String> lines = Files.lines(err, ISO_8859_1)) {
            return lines.map(number::matcher)
                    .filter(Matcher::find)
                    .mapToLong(found -> Long.parseLong(found.group(1)))
                    .sum();
        }
    }

    public int awaitExit() throws InterruptedException {
        return awaitExit(Duration.ofMinutes(3));
    }

    public int awaitExit(Duration limit) throws InterruptedException {
        assertThat(process.waitFor(limit.toSeconds(), TimeUnit.SECONDS))
                .as("exited; see %s", err)
                .isTrue();
        return process.exitValue();
    }

    /** Waits for success, and returns the output. */
    public String succeed() throws IOException, InterruptedException {
        int code = awaitExit();
        assertThat(code).as("exit code, after:%n%s", code == 0 ? "" : err()).isZero();
        return out();
    }

    public String awaitLine(String start) throws IOException {
        await().atMost(Topics.PATIENCE)
                .until(() -> out().lines().anyMatch(line -> line.startsWith(start)) || !process.isAlive());
        String errors = err();
        return out().lines()
                .filter(line -> line.startsWith(start))
                .findFirst()
                .orElseThrow(() -> new AssertionError(errors));
    }

    /** SIGTERM, which Java handles as it does Ctrl-C, and which a build in the background does not ignore. */
    public int interrupt() throws InterruptedException {
        process.destroy();
        return awaitExit();
    }

    /** Sends SIGTERM to the processes that it has started, and kills it if it has not ended after this long. */
    public void terminate(Duration grace) throws InterruptedException {
        process.children().forEach(ProcessHandle::destroy);
        process.waitFor(grace.toSeconds(), TimeUnit.SECONDS);
        close();
    }

    /** Sends a signal, such as STOP or CONT. */
    public void signal(String name) throws IOException, InterruptedException {
        shell("kill -" + name + " " + pid());
    }

    /** Lets a stopped process go on for this long, and stops it again. */
    void runFor(Duration time) throws IOException, InterruptedException {
        shell("kill -CONT " + pid() + " && sleep " + time.toMillis() / 1000.0 + " && kill -STOP " + pid());
    }

    private static void shell(String command) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", command).start().waitFor()).isZero();
    }

    /** A small, quickly started JVM. Options among the arguments override its own. */
    public static ChildProcess java(
            Path folder, String classPath, Map<String, String> environment, List<String> arguments) throws IOException {
        Stream<String> java = Stream.of(
                System.getProperty("java.home") + "/bin/java",
                "-Xmx512m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "--add-opens=java.base/java.util=ALL-UNNAMED",
                "--add-opens=java.base/java.lang=ALL-UNNAMED", // Without it, any OutOfMemoryError ends a TaskManager.
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                classPath);
        return new ChildProcess(
                folder, environment, Stream.concat(java, arguments.stream()).toList());
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    long pid() {
        return process.pid();
    }

    @Override
    public String toString() {
        return "the process that logs to " + err;
    }

    /** As kill -9. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
