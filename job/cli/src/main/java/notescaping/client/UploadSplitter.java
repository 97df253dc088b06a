package notescaping.client;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import notescaping.kafka.TopicSettings;
import notescaping.record.Part;
import notescaping.record.RecordLimit;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Splits a document that does not fit one record into the parts of an upload.
 *
 * @param limit the topic's, less any room that is to be left
 */
record UploadSplitter(TopicSettings topic, RecordLimit limit) {
    interface PartSender {
        void send(byte[] value, List<Header> headers, boolean last);
    }

    /** Gives every part these headers. Returns why the document can't be sent, if it can't. */
    Optional<String> send(byte @Nullable [] key, byte[] document, List<Header> headers, PartSender sender) {
        String token = UUID.randomUUID().toString();
        int size = limit.roomForValue(key, with(headers, new Part.Numbered(token, Part.MOST_PARTS, Part.MOST_PARTS)));
        if ((long) size * Part.MOST_PARTS < Math.max(1, document.length)) {
            return Optional.of("the case needs more than " + Part.MOST_PARTS + " parts, as " + topic.topic()
                    + " takes only " + topic.limit().bytes() + " bytes a record; raise its max.message.bytes");
        }
        if (topic.compacted()) {
            return topic.compactionProblem().map("the case must go in parts, but "::concat);
        }
        int total = (document.length + size - 1) / size;
        for (int number = 1; number <= total; number++) {
            byte[] part = Arrays.copyOfRange(document, (number - 1) * size, Math.min(document.length, number * size));
            sender.send(part, with(headers, new Part.Numbered(token, number, total)), number == total);
        }
        return Optional.empty();
    }

    private static List<Header> with(List<Header> headers, Part.Numbered part) {
        return Stream.concat(headers.stream(), part.headers().stream()).toList();
    }
}
