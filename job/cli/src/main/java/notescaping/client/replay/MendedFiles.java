package notescaping.client.replay;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import notescaping.kafka.KafkaSettings;
import notescaping.record.Changelog;
import notescaping.record.DeadLetter;
import notescaping.record.EscapeHeaders;
import notescaping.record.KafkaRecord;
import notescaping.record.TopicPartitionOffset;
import notescaping.record.ValueSolver;
import notescaping.registry.RegistryException;
import notescaping.setup.SetupException;
import notescaping.solver.Outcome;
import notescaping.solver.document.ReadOptions;
import notescaping.solver.rules.Limits;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;

/** Reads the files that a user has mended, and checks each as the job will. */
public final class MendedFiles {
    static final String NOT_WHOLE = "is of an upload whose parts are missing or disagree; complete it, and take "
            + LetterFolder.INCOMPLETE + " out of its name";

    private final Map<TopicPartitionOffset, Path> files;
    private final ValueSolver solver;
    private final boolean changelog;

    /** {@code options} are the job's. */
    public MendedFiles(LetterFolder folder, KafkaSettings kafka, ReadOptions options) {
        folder.requireOrigin();
        this.files = folder.files();
        this.solver = new ValueSolver(kafka.properties(), options);
        this.changelog = options.changelog();
    }

    public Map<TopicPartitionOffset, Path> files() {
        return files;
    }

    /** Passes the letter's file to {@code send} if the job would answer it. Returns why it was not sent, if it was not. */
    Optional<String> ifValid(
            DeadLetter letter, ConsumerRecord<byte[], byte[]> original, Function<byte[], Optional<String>> send) {
        Path file = requireNonNull(files.get(letter.position()));
        if (file.getFileName().toString().contains(LetterFolder.INCOMPLETE)) {
            return Optional.of(file + " " + NOT_WHOLE);
        }
        try {
            long size = Files.size(file);
            byte[] document = size > Limits.DOCUMENT_BYTES ? null : Files.readAllBytes(file);
            Optional<Outcome.Rejected> fault = document == null
                    ? Optional.of(Outcome.Rejected.tooLarge(size))
                    : faultOf(document, letter, original);
            return fault.map(why -> why.code() + ": " + why.message())
                    .or(() -> send.apply(requireNonNull(document)))
                    .map(why -> file + ": " + why);
        } catch (IOException e) {
            return Optional.of(file + " can't be read: " + e);
        } catch (RegistryException e) {
            throw new SetupException(String.valueOf(e.getMessage()), e);
        }
    }

    private Optional<Outcome.Rejected> faultOf(
            byte[] document, DeadLetter letter, ConsumerRecord<byte[], byte[]> original) throws RegistryException {
        List<Header> headers = Stream.of(original.headers().toArray())
                .filter(header -> !EscapeHeaders.describesFailure(header))
                .toList();
        Outcome read = solver.read(document, headers, letter.source().topic()).outcome();
        Outcome outcome = changelog ? Changelog.asRow(read, original.key()) : read;
        return new KafkaRecord(letter.source(), 0, original.key(), null, 0, headers, null)
                .oversizedKeyOrHeaders()
                .or(() -> outcome instanceof Outcome.Rejected rejected ? Optional.of(rejected) : Optional.empty());
    }
}
