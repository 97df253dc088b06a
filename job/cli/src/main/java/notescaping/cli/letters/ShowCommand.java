package notescaping.cli.letters;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.time.temporal.ChronoUnit;
import java.util.Optional;
import notescaping.cli.command.Subcommand;
import notescaping.client.DeadLetterTopic;
import notescaping.client.FaultLocator;
import notescaping.kafka.KafkaAdmin;
import notescaping.kafka.KafkaSettings;
import notescaping.options.CaseAtOption;
import notescaping.options.KafkaOptions;
import notescaping.printable.Printable;
import notescaping.record.DeadLetter;
import notescaping.record.EscapeHeaders;
import notescaping.record.KafkaRecord;
import notescaping.record.Part;
import notescaping.record.ValueSolver;
import notescaping.registry.RegistryException;
import notescaping.solver.Spot;
import notescaping.solver.document.ReadOptions;
import notescaping.terminal.Excerpt;
import notescaping.terminal.ExitCode;
import notescaping.terminal.Terminal;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code escape dead-letters show}: prints one dead letter, and marks the fault in its input. */
@Command(
        name = "show",
        description = "Print one dead letter, with the fault marked in its input.",
        footer = "  escape dead-letters show 0:41")
final class ShowCommand implements Subcommand {
    private static final int PREVIEW_CHARACTERS = 200;

    @Parameters(paramLabel = "POSITION", description = "PARTITION:OFFSET, as 'list' shows it.")
    private String position = "";

    @Option(names = "--raw", description = "Print only the input's bytes.")
    private boolean raw;

    @Mixin
    private SearchOption searchOption;

    @Mixin
    private CaseAtOption caseAt;

    @Mixin
    private KafkaOptions kafka;

    @Override
    public int run(Terminal terminal) {
        try (KafkaAdmin admin = new KafkaAdmin(kafka.settings());
                DeadLetterTopic topic = new DeadLetterTopic(admin, terminal.listener())) {
            ConsumerRecord<byte[], byte[]> record = topic.recordAt(position);
            DeadLetter letter = DeadLetter.of(record).orElseThrow();
            Optional<ConsumerRecord<byte[], byte[]>> original = topic.original(letter, record);
            boolean whole = original.filter(found -> KafkaRecord.of(found, null).hasWholeValue())
                    .isPresent();
            Optional<byte[]> upload = topic.wholeUpload(letter);
            byte[] input = upload.orElseGet(
                    () -> requireNonNullElse(original.orElse(record).value(), new byte[0]));
            if (upload.isPresent()) {
                terminal.notice("This is one part of an upload; the input is that of all its parts.");
            } else if (original.isEmpty()) {
                terminal.notice(DeadLetterTopic.gone(letter) + "; this is only the start of its input.");
            } else if (!whole) {
                terminal.notice("This is only the start of its input. For all of it, give Java three times its size,"
                        + " such as with JAVA_OPTS=-Xmx2g.");
            }
            if (raw) {
                terminal.raw(input);
            } else {
                boolean complete = upload.isPresent() || (whole && Part.of(letter.headers()) instanceof Part.Whole);
                describe(letter, input, complete, asJson(input, letter, admin.kafka(), terminal), terminal);
                terminal.flush();
                terminal.line(
                        "state:  " + searchOption.in(admin, terminal).of(letter).describe(letter));
            }
            return raw && upload.isEmpty() && !whole ? ExitCode.FAULT_FOUND : ExitCode.OK;
        }
    }

    /**
     * Returns null if the value is not Avro or Protobuf, or can't be decoded. The rest of the letter is still shown.
     */
    private byte @Nullable [] asJson(byte[] input, DeadLetter letter, KafkaSettings settings, Terminal terminal) {
        try {
            return new ValueSolver(settings.properties(), ReadOptions.ofAnySize(caseAt.value())).toJson(input, letter);
        } catch (RegistryException e) {
            terminal.notice("The input can't be shown as JSON: " + e.getMessage());
            return null;
        }
    }

    private void describe(
            DeadLetter letter, byte[] input, boolean complete, byte @Nullable [] json, Terminal terminal) {
        byte[] document = requireNonNullElse(json, input);
        terminal.line(letter.code() + ": " + letter.message());
        terminal.line("");
        Optional<Spot> spot = (complete ? FaultLocator.byHeader(letter, document) : Optional.<Spot>empty())
                .or(() -> FaultLocator.byReading(letter, document, caseAt.value()));
        if (spot.isPresent()) {
            Excerpt.of(spot.get(), document).forEach(terminal::line);
        } else {
            terminal.line("  " + preview(document));
        }
        terminal.line("");
        if (json != null) {
            terminal.line("json:   " + Printable.of(new String(json, UTF_8)));
        }
        terminal.line("source: " + letter.source() + ", " + input.length + " bytes");
        letter.caseIds().forEach(id -> terminal.line("id:     " + id));
        terminal.line("key:    " + preview(letter.key()));
        for (Header header : letter.headers()) {
            if (!EscapeHeaders.describesFailure(header)) {
                terminal.line("header: " + Printable.shortened(header.key(), PREVIEW_CHARACTERS) + " = "
                        + preview(header.value()));
            }
        }
        terminal.line("time:   " + letter.time().truncatedTo(ChronoUnit.SECONDS));
    }

    private static String preview(byte @Nullable [] bytes) {
        return bytes == null || bytes.length == 0
                ? "(none)"
                : Printable.shortened(
                        new String(bytes, 0, Math.min(bytes.length, 8 * PREVIEW_CHARACTERS), UTF_8),
                        PREVIEW_CHARACTERS);
    }
}
