package notescaping.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The checkout and what the build has made of it. */
public final class Project {
    public static final Path ROOT = Path.of("../..").toAbsolutePath().normalize();
    public static final Path HOME = ROOT.resolve("job/cli/target/escape/escape");
    public static final Path JOB_JAR = ROOT.resolve("job/flink/target/escape-job.jar");
    public static final Path SAMPLE = ROOT.resolve("schemas/examples/sample.txt");
    public static final List<String> SAMPLE_ANSWERS = List.of("16", "NO ESCAPE", "-90", "27");

    private Project() {}

    public static String read(String path) {
        try {
            return Files.readString(ROOT.resolve(path));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static JsonNode tree(String jsonOrYaml) {
        try {
            return (jsonOrYaml.startsWith("{") ? new ObjectMapper() : new YAMLMapper()).readTree(jsonOrYaml);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A new folder under target/, which is kept for debugging after a failure. */
    public static Path scratch(String name) {
        try {
            return Files.createTempDirectory(
                    Files.createDirectories(Path.of("target/scratch").toAbsolutePath()), name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static String get(String url) throws IOException {
        try (InputStream in = URI.create(url).toURL().openStream()) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
