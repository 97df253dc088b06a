package notescaping.client.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import notescaping.client.RejectedUploads;
import notescaping.kafka.KafkaAdmin;
import notescaping.record.TopicPartitionOffset;
import notescaping.setup.SetupException;
import notescaping.solver.read.ByteText;

/**
 * A folder of dead letters' inputs. Each file is named by its letter's position, as in 0-41.json, and never by a user's
 * text. A hidden file names the topic, since the same positions in another would be other callers' letters.
 */
public final class LetterFolder {
    private static final Pattern NAME =
            Pattern.compile("(\\d{1,9})-(\\d{1,18})(\\.incomplete)?(?i)(\\.(json|txt|bin))*");
    private static final String ORIGIN = ".escape-topic";

    /** In a file's name, until the user has completed it. Some of an upload's lines may be valid cases by themselves. */
    static final String INCOMPLETE = ".incomplete";

    private final Path folder;
    private final String origin;
    private final Map<TopicPartitionOffset, Path> files = new HashMap<>();

    /** Reads the folder, which must exist. */
    public LetterFolder(Path folder, KafkaAdmin admin, Consumer<String> warn) throws IOException {
        String topic = admin.kafka().deadLettersTopic();
        this.folder = folder;
        this.origin = topic + " " + admin.require(topic).topicId() + "\n";
        if (!Files.isDirectory(folder)) {
            throw new SetupException(folder + " is not a folder; 'escape dead-letters export' makes one");
        }
        if (Files.exists(folder.resolve(ORIGIN))
                && !new String(Files.readAllBytes(folder.resolve(ORIGIN)), UTF_8).contains(origin.strip())) {
            throw new SetupException(folder + " holds letters of another topic than " + topic + " as it is now at "
                    + admin.kafka().bootstrapServers() + "; check the options, or use a new folder");
        }
        try (Stream<Path> all = Files.list(folder)) {
            all.sorted().forEach(file -> add(file, topic, warn));
        }
    }

    private void add(Path file, String topic, Consumer<String> warn) {
        Matcher name = NAME.matcher(file.getFileName().toString());
        if (name.matches() && Files.isRegularFile(file)) {
            Path twin = files.put(
                    new TopicPartitionOffset(topic, Integer.parseInt(name.group(1)), Long.parseLong(name.group(2))),
                    file);
            if (twin != null) {
                throw new SetupException(twin + " and " + file + " are for the same letter; remove one");
            }
        } else if (!file.getFileName().toString().startsWith(".")) {
            warn.accept("Ignored " + file + ", which is not named for a letter's position, as 0-41.json is.");
        }
    }

    /** The files that it held when it was read, by their letters' positions. */
    public Map<TopicPartitionOffset, Path> files() {
        return files;
    }

    /** A copy such as "cp broken/* fixed" leaves the hidden file behind. */
    void requireOrigin() {
        if (!files.isEmpty() && !Files.exists(folder.resolve(ORIGIN))) {
            throw new SetupException(folder + " does not say whose letters it holds; copy " + ORIGIN
                    + " into it from the folder that 'export' wrote");
        }
    }

    /** Returns a new hidden folder inside it, for files that are not yet whole. */
    Path beginWriting() throws IOException {
        Files.writeString(folder.resolve(ORIGIN), origin);
        return Files.createTempDirectory(folder, ".unfinished");
    }

    /** {@code start} is the start of the input, which decides the extension. */
    Path fileFor(RejectedUploads.Upload upload, byte[] start) {
        ByteText text = ByteText.of(start);
        boolean binary = IntStream.range(0, Math.min(start.length, 64)).anyMatch(at -> start[at] == 0);
        return folder.resolve(upload.first().name().replace(':', '-')
                + (upload.isWhole() ? "" : INCOMPLETE)
                + (binary ? ".bin" : text.isJson() ? ".json" : ".txt"));
    }
}
