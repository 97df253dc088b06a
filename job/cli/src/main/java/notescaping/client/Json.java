package notescaping.client;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import notescaping.record.TopicPartitionOffset;

/** Creates the JSON objects that the commands print. */
public final class Json {

    private Json() {}

    /** Adds the field "source", as a result has it. */
    public static ObjectNode withSource(ObjectNode json, TopicPartitionOffset source) {
        json.putObject("source")
                .put("topic", source.topic())
                .put("partition", source.partition())
                .put("offset", source.offset());
        return json;
    }

    public static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }
}
